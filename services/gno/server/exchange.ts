import type { ExchangeServiceService } from "../../../lib/generated/gridpipe/exchange/v1/exchange.js";
import { demandSameContract, encodeDigest } from "../../../lib/messages/contract.js";
import { decodePlan, encodeOffer, termsOf } from "../../../lib/messages/gas.js";
import type { RunBook } from "../../../lib/operator/run-book.js";
import { Fault } from "../../../lib/rpc/fault.js";
import type { Handlers } from "../../../lib/rpc/server.js";
import type { Method } from "../../../lib/run/settings.js";
import type { GasCase } from "../case/types.js";
import type { GasBook, GasState } from "./day.js";
import { answerConsumption, asSent, type GasJobs, openWithGrant, recallRound } from "./rounds.js";

/** What the GNO answers to the ENO. */
export function exchangeHandlers(
  runs: RunBook<GasCase, GasState>,
  jobs: (signal: AbortSignal) => GasJobs,
): Handlers<ExchangeServiceService> {
  return {
    compareContract({ run, digest }) {
      const contract = runs.contract(run);
      demandSameContract(contract, digest);
      return { digest: encodeDigest(contract) };
    },

    getLimits: ({ run, day, readsSpanning }) =>
      runs.continueDay(run, day, async (book) => {
        demandMethod(book, "co", "shared");
        return { offer: encodeOffer(termsOf(book), asSent(recallRound(book, 1).offer, readsSpanning)) };
      }),

    nominate: ({ run, day, nomination }, { signal }) =>
      runs.continueDay(run, day, async (book) => {
        demandMethod(book, "do");
        const terms = termsOf(book);
        const { offer } = await openWithGrant(book, jobs(signal), decodePlan(terms, nomination));
        return { offer: encodeOffer(terms, offer) };
      }),

    submitConsumption: ({ run, day, round, consumption, readsSpanning }, { signal }) =>
      runs.continueDay(run, day, async (book) => {
        demandMethod(book, "co", "do", "shared");
        const terms = termsOf(book);
        const plan = decodePlan(terms, consumption, recallRound(book, round).offer.limits);
        const next = await answerConsumption(book, jobs(signal), round, plan, readsSpanning);
        return { offer: next && encodeOffer(terms, next) };
      }),
  };
}

function demandMethod({ settings }: GasBook, ...methods: Method[]): void {
  if (!methods.includes(settings.method)) {
    throw new Fault("OUT_OF_ORDER", `The method ${settings.method} has no such step.`);
  }
}
