import type { Labels } from "./labels.js";
import type { RunSettings } from "./settings.js";

export const RESULT_FORMAT = 1;

export const DAY_STATUSES = ["ok", "gas-infeasible", "not-converged"] as const;
export type DayStatus = (typeof DAY_STATUSES)[number];

/** One row of a result table, under the file's column names. `period` counts from 1. */
export type ResultRow = { period: number; id?: string } & Record<string, number | string | undefined>;

/** One day's rows, by file name without `.csv`, such as `gas/pipes`. The writer adds the `day` and `time` columns. */
export type DayTables = Record<string, ResultRow[]>;

export interface GasTotals {
  /** What the wells cost. */
  gasCost: number;
  /** What firm loads and units pay for the gas that they got, less what is paid for injections. */
  gasIncome: number;
  /** Gas that units nominated and were not granted. */
  gasShortage: number;
  /** Firm load that the network could not carry. */
  firmShortfall: number;
}

export interface PowerTotals {
  /** Eq. 9: `generationCost + sheddingCost`. */
  electricityCost: number;
  /** Fuel, running and start-up costs. */
  generationCost: number;
  sheddingCost: number;
  /** The part of `generationCost` that buys gas at contract prices, less what injections earn. */
  gasBill: number;
  /** MWh. */
  loadShed: number;
}

export const TOTALS = [
  "electricityCost",
  "generationCost",
  "sheddingCost",
  "gasBill",
  "loadShed",
  "gasCost",
  "gasIncome",
  "gasShortage",
  "firmShortfall",
] as const satisfies (keyof (GasTotals & PowerTotals))[];

/** The figures of a day or a run. Those that an operator withheld are absent. */
export interface Figures extends Partial<GasTotals>, Partial<PowerTotals> {
  /** `electricityCost - gasBill + gasCost`. */
  systemCost?: number;
  /** Round trips between the two sides. */
  exchanges: number;
  /** The size of their messages. */
  bytesExchanged: number;
}

export interface AdmmIteration {
  iteration: number;
  primalResidual: number;
  dualResidual: number;
  stepSize: number;
}

export interface DaySummary extends Figures {
  day: number;
  /** In a dated case: the date on which the day starts, and that moment in ISO 8601 with its offset. */
  date?: string;
  start?: string;
  status: DayStatus;
  /** The proven relative gap of the day's last commitment. */
  gap?: number;
  /** By unit id, after the day. */
  creditRanks?: Record<string, number>;
  /** Sentences for people: conflicting limits, trips, firm shortfalls. Only with `disclose: full`. */
  notes: string[];
  iterations?: AdmmIteration[];
}

/** `summary.json`. */
export interface Summary extends Figures, Labels {
  format: typeof RESULT_FORMAT;
  /** The contract's name. */
  case: string;
  gasUnit: string;
  method: RunSettings["method"];
  settings: RunSettings;
  /** The first and the last day, where only a part of the run was asked for. */
  range?: { from: number; to: number };
  days: DaySummary[];
}

/** A whole result. `tables[d]` belongs to `summary.days[d]`. */
export interface RunResult {
  summary: Summary;
  tables: DayTables[];
}
