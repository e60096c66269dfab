import type { Contract } from "../../lib/case/types.js";
import { total } from "../../lib/numbers.js";
import type { Figures, Summary } from "../../lib/run/result.js";
import { dateOf, isDated, periodTimes } from "../../lib/time/days.js";
import type { Audit } from "./audit.js";
import { MEGAWATTS, MONEY } from "./tolerances.js";

/** Each figure of a summary, with the floor of its tolerance. */
const FLOORS: Record<keyof Figures, number> = {
  electricityCost: MONEY,
  generationCost: MONEY,
  sheddingCost: MONEY,
  gasBill: MONEY,
  gasCost: MONEY,
  gasIncome: MONEY,
  systemCost: MONEY,
  loadShed: MEGAWATTS,
  gasShortage: 1e-4,
  firmShortfall: 1e-4,
  exchanges: 0,
  bytesExchanged: 0,
};

const FIGURES = Object.keys(FLOORS) as (keyof Figures)[];

/** Every figure of `expected` must be stated, and agree. */
export function checkFigures(audit: Audit, stated: Figures, expected: Partial<Figures>, floor = 0): void {
  for (const name of FIGURES) {
    const [value, wanted] = [stated[name], expected[name]];
    if (wanted === undefined) continue;
    if (value === undefined) audit.require("totals", false, () => `The summary lacks ${name}.`);
    else audit.equal("totals", `The summary's ${name}`, value, wanted, Math.max(floor, FLOORS[name]));
  }
}

/** What a summary must satisfy by itself, whatever tables come with it. */
export function checkSummary(audit: Audit, summary: Summary): void {
  const { days, method, settings, range } = summary;
  const [first, count] = range ? [range.from, range.to - range.from + 1] : [1, settings.days];
  audit.require(
    "days",
    method === settings.method,
    () => `The method is ${method}, but its settings say ${settings.method}.`,
  );
  const endedEarly = days.length < settings.days && (days.at(-1)?.status ?? "ok") !== "ok";
  audit.require(
    "days",
    days.length === count || endedEarly,
    () => `The ${range ? "range" : "run"} is for ${count} days, but the summary has ${days.length}.`,
  );
  for (const [d, day] of days.entries()) {
    const here = audit.at({ day: day.day });
    here.require("days", day.day === d + first, () => `Day ${d + first} should stand here.`);
    if (day.gap !== undefined) here.atLeast("totals", "The gap", day.gap, 0, 0);
    if (day.gasShortage !== undefined) {
      const most = method === "do" ? Infinity : 0;
      here.within("totals", "The summary's gasShortage", day.gasShortage, [0, most], FLOORS.gasShortage);
    }
    checkFigures(here, day, derivedFigures(day));
  }
  for (const name of FIGURES) {
    const values = days.flatMap((day) => day[name] ?? []);
    if (values.length === days.length) checkFigures(audit, summary, { [name]: total(values) });
    else
      audit.require(
        "totals",
        summary[name] === undefined,
        () => `The run states ${name}, but a day does not.`,
      );
  }
}

/** The summary's calendar is the contract's, and each day is where that calendar puts it. */
export function checkCalendar(audit: Audit, summary: Summary, contract: Contract): void {
  const agree = (at: Audit, name: string, stated: unknown, wanted: unknown) => {
    if (stated === undefined && wanted === undefined) return;
    at.require(
      "days",
      stated === wanted,
      () => `The summary's ${name} is ${stated ?? "absent"}, but the contract gives ${wanted ?? "none"}.`,
    );
  };
  for (const term of ["periodMinutes", "firstDay", "timeZone", "dayStart"] as const)
    agree(audit, term, summary[term], contract[term]);
  for (const { day, date, start } of summary.days) {
    agree(audit.at({ day }), "date", date, isDated(contract) ? dateOf(contract, day) : undefined);
    agree(audit.at({ day }), "start", start, periodTimes(contract, day)[0]);
  }
}

function derivedFigures({ generationCost, sheddingCost, electricityCost, gasBill, gasCost }: Figures) {
  const derived: Partial<Figures> = {};
  if (generationCost !== undefined && sheddingCost !== undefined) {
    derived.electricityCost = generationCost + sheddingCost;
  }
  if (electricityCost !== undefined && gasBill !== undefined && gasCost !== undefined) {
    derived.systemCost = electricityCost - gasBill + gasCost;
  }
  return derived;
}
