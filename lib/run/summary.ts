import type { Contract } from "../case/types.js";
import { total } from "../numbers.js";
import { dateOf, dayBegins, isDated } from "../time/days.js";
import { isoTime } from "../time/zone.js";
import { type Labels, labelsOf } from "./labels.js";
import {
  type DayStatus,
  type DaySummary,
  type DayTables,
  type Figures,
  type GasTotals,
  type PowerTotals,
  RESULT_FORMAT,
  type RunResult,
  type Summary,
  TOTALS,
} from "./result.js";
import type { RunSettings } from "./settings.js";

/** One side's account of a finished day. */
export interface DayReport {
  status: DayStatus;
  exchanges: number;
  bytesExchanged: number;
  totals: Partial<GasTotals & PowerTotals>;
  gap?: number;
  creditRanks?: Record<string, number>;
  notes: string[];
  tables: DayTables;
}

/** Joins the sides' accounts of a day. One side alone gives a one-sided day. */
export function joinReports(day: number, reports: DayReport[]): { summary: DaySummary; tables: DayTables } {
  const totals: DayReport["totals"] = Object.assign({}, ...reports.map((report) => report.totals));
  const summary: DaySummary = {
    day,
    status: reports.find(({ status }) => status !== "ok")?.status ?? "ok",
    ...withSystemCost(totals),
    exchanges: Math.max(...reports.map(({ exchanges }) => exchanges)),
    bytesExchanged: Math.max(...reports.map(({ bytesExchanged }) => bytesExchanged)),
    gap: reports.find(({ gap }) => gap !== undefined)?.gap,
    creditRanks: reports.find(({ creditRanks }) => creditRanks)?.creditRanks,
    notes: reports.flatMap(({ notes }) => notes),
  };
  return { summary, tables: Object.assign({}, ...reports.map(({ tables }) => tables)) };
}

/** What a result takes from the contract. */
export type Terms = Pick<Contract, "name" | "gasUnit"> & Labels;

/** A whole result from its days. */
export function resultOf(
  contract: Terms,
  settings: RunSettings,
  days: { summary: DaySummary; tables: DayTables }[],
): RunResult {
  const summaries = days.map(({ summary }) => summary);
  return { summary: summarise(contract, settings, summaries), tables: days.map(({ tables }) => tables) };
}

/** Adds the days up. A figure that any day lacks is left out. */
export function summarise(terms: Terms, settings: RunSettings, days: DaySummary[]): Summary {
  const known = TOTALS.filter((key) => days.length > 0 && days.every((day) => day[key] !== undefined));
  const added = (key: keyof Figures) => total(days.map((day) => day[key] ?? 0));
  return {
    format: RESULT_FORMAT,
    case: terms.name,
    gasUnit: terms.gasUnit,
    ...labelsOf(terms),
    method: settings.method,
    settings,
    ...withSystemCost(Object.fromEntries(known.map((key) => [key, added(key)]))),
    exchanges: added("exchanges"),
    bytesExchanged: added("bytesExchanged"),
    days: days.map((day) => withDate(terms, day)),
  };
}

/** A day of a dated case says when it is. */
export function withDate<Day extends { day: number }>(labels: Labels, summary: Day): Day {
  if (!isDated(labels)) return summary;
  const { day } = summary;
  const start = isoTime(dayBegins(labels, day), labels.timeZone);
  return Object.assign({ day, date: dateOf(labels, day), start }, summary);
}

function withSystemCost(totals: DayReport["totals"]): Partial<Figures> {
  const { electricityCost, gasBill, gasCost } = totals;
  if (electricityCost === undefined || gasBill === undefined || gasCost === undefined) return totals;
  return { ...totals, systemCost: electricityCost - gasBill + gasCost };
}
