import { type Penalty, SETTLE_ATTEMPTS } from "../admm/penalty.js";
import type { Contract } from "../case/types.js";
import type { Ending, Penalty as PenaltyMessage, Turn } from "../generated/gridpipe/admm/v1/admm.js";
import type { DayBook } from "../operator/day-book.js";
import type { RunBook } from "../operator/run-book.js";
import { Fault } from "../rpc/fault.js";
import { usesAdmm } from "../run/settings.js";
import type { DayReport } from "../run/summary.js";
import { decodePlan, decodeSeries, demand, encodePlan, type Terms } from "./gas.js";

export function encodePenalty(terms: Terms, { targets, prices, steps }: Penalty): PenaltyMessage {
  return { targets: encodePlan(terms, targets), prices: encodePlan(terms, prices), steps };
}

export function decodePenalty(terms: Terms, message: PenaltyMessage | undefined): Penalty {
  demand(message !== undefined, "The message has no penalty.");
  const { targets, prices, steps } = message;
  const valid = steps.length === terms.periodsPerDay && steps.every((step) => step >= 0 && step < Infinity);
  demand(valid, "The message needs a step size of 0 or more for each period.");
  return { targets: decodePlan(terms, targets), prices: decodeSeries(terms, prices), steps };
}

/** Checks a call's turn, and works on the ADMM day that it names. */
export function inTurn<Half extends { contract: Contract }, State, T>(
  runs: RunBook<Half, State>,
  turn: Turn | undefined,
  work: (book: DayBook<Half, State>, round: number) => Promise<T>,
): Promise<T> {
  demand(turn !== undefined && turn.round >= 1, "The message has no run, day and round.");
  return runs.continueDay(turn.run, turn.day, (book) => {
    if (!usesAdmm(book.settings)) throw new Fault("OUT_OF_ORDER", "The run's method is not ADMM.");
    const last = Math.max(book.settings.maxIterations, SETTLE_ATTEMPTS);
    if (turn.round > last) throw new Fault("OUT_OF_ORDER", `The run has no round ${turn.round}.`);
    return work(book, turn.round);
  });
}

/** A day whose iterations ran out is `not-converged`, though its schedule obeys the physics. */
export function withEnding(report: DayReport, ending: Ending | undefined): DayReport {
  demand(ending !== undefined, "The message has no ending.");
  const status = report.status === "ok" && !ending.converged ? "not-converged" : report.status;
  return { ...report, status, exchanges: ending.exchanges };
}
