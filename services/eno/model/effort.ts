import type { SolveOptions } from "../../../lib/solver/solver.js";
import { horizonOf } from "../../../lib/time/horizon.js";
import type { PowerDay } from "./types.js";

/** How hard a day is searched. Work is counted in simplex iterations, so it does not depend on the machine. */
export interface Effort {
  /** The relative gap to prove. */
  gap: number;
  /** The gap that the first tangents and a dive are made for. Under the default, a dive is slower and no better. */
  firstGap: number;
  /** While the gap is wide: a search near the relaxation for each, which frees that many periods around a doubt. */
  margins: number[];
  workNear?: number;
  /** For each search of the whole model. */
  work?: number;
  /** Within this gap the whole model is not searched: on a large day that takes minutes and gains little. */
  settleFor?: number;
  /** LPs for a plain branch and bound of the whole model, which settles most small days with no other search. */
  treeLps?: number;
  /** Whether the linear relaxation is rounded by a dive. */
  dives?: boolean;
  /** Whether a price search takes the place of the linear relaxation. */
  byPrices?: boolean;
  /** HiGHS options for all of the day's LPs. */
  lpTuning?: SolveOptions["tuning"];
}

/** What a model with more in it than the day's size tells may change of the search. */
export interface Stops extends Pick<Effort, "work" | "settleFor" | "treeLps"> {
  /** Rows that tie the whole day together mislead a dive, so only a day too large for any other search gets one. */
  tied?: boolean;
}

const LARGE = {
  margins: [0, 1],
  workNear: 10_000,
  work: 20_000,
  settleFor: 0.02,
  dives: true,
  byPrices: true,
  // Scaling by the largest entry suits rows of shift factors, and saves about a tenth of the iterations.
  lpTuning: { simplex_scale_strategy: 4 },
};

/** Finer tangents are added where a schedule needs them. To start with them would make every LP slower. */
const FINEST_FIRST_GAP = 1e-3;

/** With fewer units than this to a bus, there are too many prices for a price search to pay. */
const UNITS_PER_BUS = 4;

/** By the on-or-off decisions of a horizon in hours, so that neither short periods nor a 25-hour day loosen a gap. */
const EFFORTS: (Omit<Effort, "firstGap"> & { upTo: number })[] = [
  { upTo: 150, gap: 1e-4, margins: [], work: 300_000, treeLps: 300 },
  { upTo: 1_000, gap: 1e-3, margins: [0, 2], workNear: 5_000, work: 40_000, dives: true },
  { upTo: 40_000, gap: 5e-3, ...LARGE },
  { upTo: Infinity, gap: 1e-2, ...LARGE },
];

/** The search brings its own start, so HiGHS's heuristics, restarts and old cuts cost more than they save. */
export const TUNING = {
  mip_allow_restart: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_pscost_minreliable: 0,
  mip_root_presolve_only: true,
  mip_lp_age_limit: 3,
};

/** Shorter periods make a larger model of the same day. Its margins span the same hours, and it gets more work. */
function inPeriods(effort: (typeof EFFORTS)[number], perHour: number): (typeof EFFORTS)[number] {
  const { margins, work, workNear } = effort;
  if (perHour === 1) return effort;
  return {
    ...effort,
    margins: margins.map((hours) => hours * perHour),
    work: work && work * perHour,
    workNear: workNear && workNear * perHour,
  };
}

/** A user who sets a gap or a time has chosen when to stop, so no work limit ends the last search. */
export function effortFor(day: PowerDay, stops: Stops = {}): Effort {
  const { power } = day;
  const { gap, timeLimit } = day.settings;
  const { periods, dayPeriods, periodHours } = horizonOf(power.contract, day);
  const extraHour = Math.max(0, dayPeriods - power.contract.periodsPerDay);
  const hours = Math.ceil((periods.length - extraHour) / Math.round(1 / periodHours));
  const decisions = power.units.filter((unit) => !unit.mustRun).length * hours;
  const bySize = inPeriods(EFFORTS.filter(({ upTo }) => decisions <= upTo)[0], Math.round(1 / periodHours));
  const crowded = power.units.length >= UNITS_PER_BUS * new Set(power.units.map(({ bus }) => bus)).size;
  const aim = gap ?? bySize.gap;
  const firstGap = Math.max(aim, bySize.gap, FINEST_FIRST_GAP);
  const dives = bySize.dives && (!stops.tied || bySize.settleFor !== undefined);
  const effort = { ...bySize, gap: aim, firstGap, byPrices: bySize.byPrices && crowded, dives };
  if (gap === undefined && timeLimit === undefined) return { ...effort, ...stops };
  return { ...effort, work: undefined, settleFor: undefined };
}
