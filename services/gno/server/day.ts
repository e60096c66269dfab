import { isDeepStrictEqual } from "node:util";
import type { Carried } from "../../../lib/case/carried.js";
import { couplingsOf } from "../../../lib/case/couplings.js";
import { withinCapacity } from "../../../lib/inputs/levels.js";
import type { DayBook } from "../../../lib/operator/day-book.js";
import { SHARED_LIMITS, sharedLimitRows } from "../../../lib/results/shared-limits.js";
import { allSharedLimits, type SharedLimit, type SpanningLimit } from "../../../lib/run/coupling.js";
import type { DayReport } from "../../../lib/run/summary.js";
import type { GasCase } from "../case/types.js";
import { initialRanks } from "../components/offtakes.js";
import { bandedDay } from "../model/bands/edges.js";
import type { SharedMemory } from "../model/shared-limits.js";
import type { GasDay, GasDispatch, HeldAtEdges } from "../model/types.js";

/** What one gas day hands to the next. */
export interface GasState {
  ranks: number[];
  memory?: SharedMemory;
  carried?: Carried;
  heldAtEdges?: HeldAtEdges;
}

export type GasBook = DayBook<GasCase, GasState>;

export function firstGasState(gas: GasCase): GasState {
  return { ranks: initialRanks(gas) };
}

/** Ranks and levels go by id, and a new unit starts at its own rank. Refused plans hold only for the same units. */
export function carryGasState(
  { ranks, memory, carried, heldAtEdges }: GasState,
  before: GasCase,
  now: GasCase,
): GasState {
  const rankOf = new Map(before.contract.units.map(({ id }, unit) => [id, ranks[unit]]));
  const [idsBefore, idsNow] = [before, now].map(({ contract }) => couplingsOf(contract).map(({ id }) => id));
  const heldGas = new Set(before.pipes.filter(({ linepack }) => linepack).map(({ id }) => id));
  const stillHeld = (held?: Carried) => {
    const pipes = held?.pipes?.filter(([id]) => heldGas.has(id));
    return held && { ...withinCapacity(held, before.storage, now.storage), ...(pipes && { pipes }) };
  };
  return {
    ranks: initialRanks(now).map((first, unit) => rankOf.get(now.contract.units[unit].id) ?? first),
    memory: isDeepStrictEqual(idsBefore, idsNow) ? memory : undefined,
    carried: stillHeld(carried),
    heldAtEdges: heldAtEdges && { top: stillHeld(heldAtEdges.top), bottom: stillHeld(heldAtEdges.bottom) },
  };
}

export function gasStateAfter(state: GasState, { carried, heldAtEdges }: GasDispatch): GasState {
  return { ...state, carried, heldAtEdges };
}

export function gasDayOf({
  half,
  day,
  state,
  settings,
}: Pick<GasBook, "half" | "day" | "state" | "settings">): GasDay {
  const { ranks, carried, heldAtEdges } = state;
  return { gas: half, day, ranks, carried, heldAtEdges, settings };
}

/** What every message is worked out from. Only the job `dispatchGas` may be given the true day of `gasDayOf`. */
export function offerDayOf(book: GasBook): GasDay {
  return bandedDay(gasDayOf(book));
}

/** How a day's exchange ended. */
interface Outcome {
  ranks: number[];
  exchanges: number;
  gasShortage?: number;
  /** The shared limits of the last offer. */
  shared?: SharedLimit[];
  spanning?: SpanningLimit[];
}

/** The GNO's account of a day. The ENO counts the bytes. */
export function gasReport(
  { contract }: GasCase,
  { feasible, totals, notes, tables }: GasDispatch,
  { ranks, exchanges, gasShortage = 0, shared = [], spanning }: Outcome,
): DayReport {
  const rows = sharedLimitRows(allSharedLimits({ shared, spanning }), couplingsOf(contract));
  return {
    status: feasible ? "ok" : "gas-infeasible",
    exchanges,
    bytesExchanged: 0,
    totals: { ...totals, gasShortage },
    creditRanks: Object.fromEntries(contract.units.map(({ id }, unit) => [id, ranks[unit]])),
    notes,
    tables: rows.length > 0 ? { ...tables, [SHARED_LIMITS]: rows } : tables,
  };
}
