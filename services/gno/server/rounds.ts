import { total } from "../../../lib/numbers.js";
import {
  allSharedLimits,
  type GasOffer,
  type GasPlan,
  limitsWithinDay,
  withoutSpanning,
} from "../../../lib/run/coupling.js";
import type { Jobs } from "../../../lib/threads/pool.js";
import { horizonOf, withinDay } from "../../../lib/time/horizon.js";
import { updateRanks } from "../model/ranks.js";
import type { SharedMemory } from "../model/shared-limits.js";
import type { FlowState } from "../model/solvers/flow-state.js";
import type { GasDay, GasDispatch } from "../model/types.js";
import { type GasBook, gasDayOf, gasReport, gasStateAfter, offerDayOf } from "./day.js";
import { sideBySide } from "./side-by-side.js";

export type GasJobs = Jobs<typeof import("./jobs.js")>;

/** The limits that one round of a day starts from. */
interface Round {
  offer: GasOffer;
  memory?: SharedMemory;
  flows?: FlowState[];
  gasShortage?: number;
}

/** The GNO's answer to a round's consumption: the day's flows, or another round. */
type Answer = { dispatch: GasDispatch } | { next: Round };

/** `co` and `shared`: sub-problem A, or the first shared limits. */
export function openWithLimits(book: GasBook, jobs: GasJobs): Promise<Round> {
  return book.step("offer", 1, null, async () => {
    const day = offerDayOf(book);
    if (book.settings.method === "co") return { offer: { limits: await jobs.offerLimits(day), shared: [] } };
    const { offer, memory } = await sideBySide(day, (part) =>
      jobs.offerSharedLimits(part, book.state.memory),
    );
    if (book.settings.rounds > 1) return { offer, memory };
    return sideBySide(day, (part) => jobs.reviseSharedLimits(part, offer, offer.limits, memory, true));
  });
}

/** `do`: the most that the network can give, up to each nomination. */
export function openWithGrant(book: GasBook, jobs: GasJobs, nomination: GasPlan): Promise<Round> {
  return book.step("offer", 1, nomination, async () => {
    const day = offerDayOf(book);
    const horizon = horizonOf(day.gas.contract, day);
    const limits = await jobs.grantNominations(day, nomination);
    const missing = day.gas.contract.units.flatMap((_, unit) =>
      withinDay(horizon, nomination[unit]).map((asked, t) => Math.max(0, asked - limits[unit][t])),
    );
    return { offer: { limits, shared: [] }, gasShortage: horizon.periodHours * total(missing) };
  });
}

export function recallRound(book: GasBook, round: number): Round {
  return book.recall("offer", round);
}

/** An offer as the ENO gets it. */
export function asSent(offer: GasOffer, readsSpanning = false): GasOffer {
  return readsSpanning ? offer : withoutSpanning(offer);
}

/** Sub-problem B. It ends the day and updates the ranks, unless `shared` has another offer to make. */
export async function answerConsumption(
  book: GasBook,
  jobs: GasJobs,
  round: number,
  consumption: GasPlan,
  readsSpanning = false,
): Promise<GasOffer | undefined> {
  const day = gasDayOf(book);
  const { offer, memory, flows, gasShortage } = recallRound(book, round);
  const answer = await book.step<Answer>("answer", round, consumption, async () => {
    const roundsLeft = book.settings.rounds - round;
    const lastOffer = memory === undefined || roundsLeft === 0;
    const dispatch = await jobs.dispatchGas(
      { ...day, lastOffer, checkedFlows: flows },
      consumption,
      offer.limits,
    );
    if (dispatch.feasible || dispatch.accepted || lastOffer) return { dispatch };
    const offerDay: GasDay = { ...offerDayOf(book), ...(!readsSpanning && { spanningLimits: false }) };
    const revise = (part: GasDay) =>
      jobs.reviseSharedLimits(part, offer, consumption, memory, roundsLeft === 1);
    return { next: await sideBySide(offerDay, revise) };
  });
  if ("next" in answer) {
    const next = await book.step("offer", round + 1, null, async () => answer.next);
    return asSent(next.offer, readsSpanning);
  }

  const horizon = horizonOf(day.gas.contract, day);
  const ofDay = (plan: GasPlan) => plan.map((gas) => withinDay(horizon, gas));
  const ranks = updateRanks(day.ranks, ofDay(offer.limits), ofDay(consumption));
  const spanning = limitsWithinDay(
    allSharedLimits(asSent(offer, readsSpanning)),
    horizon.dayPeriods,
    consumption,
  );
  book.finish(
    gasStateAfter({ ranks, memory }, answer.dispatch),
    gasReport(day.gas, answer.dispatch, { ranks, exchanges: round, gasShortage, spanning }),
  );
  return undefined;
}
