import { changesKey, halfAt } from "../../../lib/case/changes.js";
import { total } from "../../../lib/numbers.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import { type DayOfRun, type Horizon, horizonOf, profileAt } from "../../../lib/time/horizon.js";
import type { GasCase, Well } from "../case/types.js";
import type { GasDay } from "./types.js";

/** A node with no maximum pressure may reach this multiple of the highest pressure that the case names. */
const HEADROOM = 10;

/** One period's data. Models divide by its two scales, so that flows and squared pressures are near 1. */
export interface GasPeriod {
  /** The case with the changes and prices that are in force, and its wells as their profiles leave them. */
  gas: GasCase;
  /** The same in periods with the same changes and prices. Absent where none is in force. */
  changesKey?: string;
  /** The day and the period, for messages. */
  name?: string;
  /** By firm load. */
  demand: number[];
  /** The most gas that the period could move. */
  flowScale: number;
  /** The highest pressure of any node. */
  pressureScale: number;
  /** Whether a model of it holds pressures as they are, and not squared. */
  plainPressures?: boolean;
  /** Where this period is the top of privacy bands, the same one at their bottom. */
  bottom?: GasPeriod;
}

export function gasPeriods({
  gas: written,
  bottom,
  ...day
}: Omit<GasDay, "ranks" | "settings"> & DayOfRun): GasPeriod[] {
  const horizon = horizonOf(written.contract, day);
  const inForce = horizon.periods.map((t) => halfAt(written, horizon.elapsed + t));
  const pressureScale = Math.max(...[...new Set(inForce)].map(highestPressure));
  const bottoms = bottom && gasPeriods({ ...day, ...bottom });
  return inForce.map((gas, t) => {
    const { contract, loads, storage = [] } = gas;
    const demand = loads.map((load) => load.demand * profileAt(horizon, load.profile, t));
    const firm = total(demand.map(Math.abs));
    const wanted = firm + total(contract.units.map(({ maxGas }) => maxGas));
    const wells = gas.wells.map((well) => wellAt(well, horizon, t));
    const supply =
      total(wells.map(({ maxOutput }) => maxOutput)) +
      total((contract.injections ?? []).map(({ maxGas }) => maxGas)) +
      total(storage.map((store) => Math.min(store.maxWithdrawal, store.capacity / horizon.periodHours)));
    const flowScale = Math.max(firm, Math.min(wanted, supply)) || 1;
    return {
      gas: { ...gas, wells },
      ...(gas !== written && { changesKey: changesKey(written, horizon.elapsed + t) }),
      name: `Day ${day.day}, period ${t + 1}`,
      demand,
      flowScale,
      pressureScale,
      ...(bottoms && { bottom: bottoms[t] }),
    };
  });
}

/** A well as its profile leaves it in period `t`. */
function wellAt(well: Well, horizon: Horizon, t: number): Well {
  if (!well.profile) return well;
  const maxOutput = well.maxOutput * profileAt(horizon, well.profile, t);
  return { ...well, maxOutput, minOutput: Math.min(well.minOutput, maxOutput) };
}

/** Whether gas held in pipes or stores ties a day's periods together, so that they are solved as one. */
export function holdsGas({ pipes, storage = [] }: GasCase): boolean {
  return storage.length > 0 || pipes.some(({ linepack }) => linepack);
}

/** Whether any valve or station has a mode to be chosen. */
export function hasSwitches({ valves, regulators, compressors }: GasCase): boolean {
  return valves.length + regulators.length > 0 || compressors.some(({ reverse }) => reverse !== "none");
}

function highestPressure({ nodes, pipes, resistors, loads, contract }: GasCase): number {
  const named = nodes.flatMap((node) => [node.minPressure, node.maxPressure]).filter(Number.isFinite);
  const highest = named.reduce((a, b) => Math.max(a, b), 0);
  if (nodes.every((node) => Number.isFinite(node.maxPressure))) return highest || 1;
  if (highest > 0) return HEADROOM * highest;
  const flow = total(loads.map((load) => Math.abs(load.demand))) + total(contract.units.map((u) => u.maxGas));
  return (
    HEADROOM * Math.sqrt(total([...pipes, ...resistors].map((pipe) => (flow / pipe.weymouth) ** 2))) || 1
  );
}

/** Each unit's gas in one period. */
export function gasAt(plan: GasPlan, t: number): number[] {
  return plan.map((gas) => gas[t]);
}

/** A plan from each period's gas by unit. */
export function planOf(periods: number[][]): GasPlan {
  return periods[0].map((_, unit) => periods.map((gas) => gas[unit]));
}

/**
 * Solves a day's periods in order, each starting from the one before. Periods with the same firm demand, wells,
 * changes and `input` share one answer. Nothing outlives the call, so results never depend on earlier work.
 */
export function solvePeriods<Answer>(
  periods: GasPeriod[],
  input: (t: number) => unknown,
  solve: (period: GasPeriod, t: number, previous?: Answer) => Answer,
): Answer[] {
  const known = new Map<string, Answer>();
  let previous: Answer | undefined;
  return periods.map((period, t) => {
    const capacities = period.gas.wells.map(({ maxOutput }) => maxOutput);
    const key = JSON.stringify([period.demand, capacities, period.changesKey, input(t)]);
    previous = known.get(key) ?? solve(period, t, previous);
    known.set(key, previous);
    return previous;
  });
}
