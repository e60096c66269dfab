import type { ExchangeServiceService } from "../../../lib/generated/gridpipe/exchange/v1/exchange.js";
import type { Approvals } from "../../../lib/live/approvals.js";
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
  approvals?: Approvals,
  omitSpanningLimits = false,
): Handlers<ExchangeServiceService> {
  const approved: Approvals["pass"] = (turn, method, reply) => approvals?.pass(turn, method, reply) ?? reply;
  const spans = (readsSpanning = false) => readsSpanning && !omitSpanningLimits;
  return {
    compareContract({ run, digest }) {
      const contract = runs.contract(run);
      demandSameContract(contract, digest);
      runs.agree(run, contract);
      return { digest: encodeDigest(contract) };
    },

    getLimits: ({ run, day, readsSpanning }) =>
      runs.continueDay(run, day, async (book) => {
        demandMethod(book, "co", "shared");
        const offer = encodeOffer(termsOf(book), asSent(recallRound(book, 1).offer, spans(readsSpanning)));
        return approved({ run, day }, "GetLimits", { offer });
      }),

    nominate: ({ run, day, nomination }, { signal }) =>
      runs.continueDay(run, day, async (book) => {
        demandMethod(book, "do");
        const terms = termsOf(book);
        const { offer } = await openWithGrant(book, jobs(signal), decodePlan(terms, nomination));
        return approved({ run, day }, "Nominate", { offer: encodeOffer(terms, offer) });
      }),

    submitConsumption: ({ run, day, round, consumption, readsSpanning }, { signal }) =>
      runs.continueDay(run, day, async (book) => {
        demandMethod(book, "co", "do", "shared");
        const terms = termsOf(book);
        const plan = decodePlan(terms, consumption, recallRound(book, round).offer.limits);
        const next = await answerConsumption(book, jobs(signal), round, plan, spans(readsSpanning));
        if (!next) return { offer: undefined };
        return approved({ run, day, round }, "SubmitConsumption", { offer: encodeOffer(terms, next) });
      }),
  };
}

function demandMethod({ settings }: GasBook, ...methods: Method[]): void {
  if (!methods.includes(settings.method)) {
    throw new Fault("OUT_OF_ORDER", `The method ${settings.method} has no such step.`);
  }
}
