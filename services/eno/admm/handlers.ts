import type { PowerAdmmServiceService } from "../../../lib/generated/gridpipe/admm/v1/admm.js";
import { decodePenalty, inTurn, withEnding } from "../../../lib/messages/admm.js";
import { decodeOffer, decodeSeries, encodePlan, termsOf } from "../../../lib/messages/gas.js";
import { Fault } from "../../../lib/rpc/fault.js";
import type { Handlers } from "../../../lib/rpc/server.js";
import type { PowerSchedule } from "../model/types.js";
import { type PowerBook, powerDayOf, powerReport, powerStateAfter } from "../server/day.js";
import type { Eno } from "../server/types.js";
import type { PowerIterate } from "./jobs.js";

export function powerAdmmHandlers({ runs, pool }: Eno): Handlers<PowerAdmmServiceService> {
  const jobs = (signal: AbortSignal) =>
    pool.jobs<typeof import("./jobs.js")>(new URL("jobs.js", import.meta.url), signal);
  return {
    solvePower: ({ turn, commitRound, ...request }, { signal }) =>
      inTurn(runs, turn, async (book, round) => {
        const terms = termsOf(book);
        const penalty = decodePenalty(terms, request.penalty);
        const commitment = commitmentOf(book, round, commitRound);
        const { gas } = await book.step("iterate", round, [penalty, commitRound], () =>
          jobs(signal).solvePowerStep(powerDayOf(book), penalty, commitment),
        );
        return { gas: encodePlan(terms, gas) };
      }),

    schedule: (request, { signal }) =>
      inTurn(runs, request.turn, async (book, round) => {
        const terms = termsOf(book);
        const offer = decodeOffer(terms, request.offer);
        const prices = decodeSeries(terms, request.prices);
        const { consumption } = await book.step("schedule", round, [offer, prices], () =>
          jobs(signal).scheduleWithin(
            powerDayOf(book),
            offer,
            prices,
            book.latest<PowerIterate>("iterate")?.gas,
          ),
        );
        return { consumption: encodePlan(terms, consumption) };
      }),

    accept: ({ turn, ending }) =>
      inTurn(runs, turn, async (book, round) => {
        const schedule = book.recall<PowerSchedule>("schedule", round);
        book.finish(
          powerStateAfter(schedule),
          withEnding(powerReport(schedule, { exchanges: 0, bytesExchanged: 0 }), ending),
        );
        return {};
      }),
  };
}

function commitmentOf(book: PowerBook, round: number, commitRound: number): "relax" | "decide" | number[] {
  if (commitRound === 0) return "relax";
  if (commitRound === round) return "decide";
  const { binaries } = book.recall<PowerIterate>("iterate", commitRound);
  if (!binaries) throw new Fault("OUT_OF_ORDER", `Round ${commitRound} decided no commitment.`);
  return binaries;
}
