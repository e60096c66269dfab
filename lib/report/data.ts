import type { Side } from "../case/types.js";
import type { TableName } from "../results/tables.js";
import type { Summary } from "../run/result.js";

/** Everything that a report shows. It is plain JSON, so an absent limit is left out, never `Infinity`. */
export type ReportData = { kind: "runs"; runs: RunData[] } | ({ kind: "sweep" } & Sweep);

export interface Sweep {
  /** The names of the one or two inputs that vary. */
  inputs: string[];
  /** `passed` is the verifier's verdict. */
  points: { values: number[]; summary: Summary; passed: boolean }[];
}

export interface RunData {
  summary: Summary;
  seconds?: number;
  /** The sides whose tables are here. */
  sides: Side[];
  /** Periods in a day; 0 when there are no tables. */
  periods: number;
  ids: Partial<Record<TableName, string[]>>;
  /** One packed `DayData` for each day, so that a page unpacks only the days on show. */
  days: string[];
  network: Network;
  bottlenecks: Bottleneck[];
  verdict?: { passed: boolean; lines: string[] };
}

export interface DayData {
  /** By table, column, row (in the order of `ids`) and period. */
  tables: Partial<Record<TableName, Record<string, number[][]>>>;
  /** The electricity cost of each period. It needs the case. */
  cost?: number[];
}

/** What a report needs of the case. A side is absent when its half is not at hand. */
export interface Network {
  gas?: {
    pressureUnit: string;
    nodes: { id: string; min: number; max?: number }[];
    links: NetworkLink[];
    wellNodes: string[];
    offtakes: { id: string; node: string; maxGas: number; creditRank: number }[];
  };
  power?: {
    buses: string[];
    links: NetworkLink[];
    units: { id: string; bus: string; burnsGas: boolean }[];
  };
}

export interface NetworkLink {
  table: TableName;
  id: string;
  from: string;
  to: string;
  limit?: number;
}

/** A link that ran at its limit, or a gas unit that burnt all that it was offered. */
export interface Bottleneck {
  table: TableName;
  id: string;
  /** How many periods of the run. */
  hours: number;
  /** The first unbroken stretch. Periods count from 1. */
  first: { day: number; from: number; to: number };
}
