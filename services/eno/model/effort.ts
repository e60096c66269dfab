import type { PowerDay } from "./types.js";

/** By the number of on-or-off decisions in a day: the gap to prove, and the simplex iterations for one search. */
const EFFORTS = [
  { upTo: 150, gap: 1e-4, work: 500_000 },
  { upTo: 1_000, gap: 1e-3, work: 200_000 },
  { upTo: 40_000, gap: 5e-3, work: 50_000 },
  { upTo: Infinity, gap: 1e-2, work: 50_000 },
];

function effortFor({ power }: PowerDay): (typeof EFFORTS)[number] {
  const decisions = power.units.filter((unit) => !unit.mustRun).length * power.contract.periodsPerDay;
  return EFFORTS.filter(({ upTo }) => decisions <= upTo)[0];
}

export function targetGap(day: PowerDay): number {
  return day.settings.gap ?? effortFor(day).gap;
}

/** A user who sets a gap or a time has chosen when to stop. */
export function workLimit(day: PowerDay): number | undefined {
  const { gap, timeLimit } = day.settings;
  return gap === undefined && timeLimit === undefined ? effortFor(day).work : undefined;
}
