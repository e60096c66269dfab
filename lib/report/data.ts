import type { Side } from "../case/types.js";
import type { Exposure } from "../exposure/types.js";
import type { SHARED_LIMITS } from "../results/shared-limits.js";
import type { TableName } from "../results/tables.js";
import type { Summary } from "../run/result.js";
import type { StudyAnswers } from "./study.js";

/** Everything that a report shows. It is plain JSON, so an absent limit is left out, never `Infinity`. */
export type ReportData =
  { kind: "runs"; runs: RunData[] } | ({ kind: "sweep" } & Sweep) | ({ kind: "study" } & StudyAnswers);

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
  /** Periods in the longest day; 0 when there are no tables. */
  periods: number;
  /** Each day's periods, where the days differ. */
  dayPeriods?: number[];
  ids: Partial<Record<TableName, string[]>>;
  /** One packed `DayData` for each day, so that a page unpacks only the days on show. */
  days: string[];
  network: Network;
  bottlenecks: Bottleneck[];
  /** Absent when no load is shed, or the power tables are not here. */
  shedding?: Shedding;
  /** Where the slider starts. */
  worst?: Moment;
  verdict?: { passed: boolean; lines: string[] };
  /** Only in an operator's own report. */
  exposure?: Exposure;
}

export interface DayData {
  /** By table, column, row (in the order of `ids`) and period. */
  tables: Partial<Record<TableName, Record<string, number[][]>>>;
  /** The electricity cost of each period. It needs the case. */
  cost?: number[];
  /** The shared limits to draw, tightest first. */
  shared?: LimitUse[];
}

/** A shared limit, beside the gas that was taken under it. */
export interface LimitUse {
  number: number;
  bound: number;
  /** `Σ weight · gas`. */
  used: number;
  /** Whether less than 0.1% of it is left. */
  binds: boolean;
  /** Those that it has terms in, rising from 1. */
  periods: number[];
  terms: { period: number; id: string; weight: number; gas: number }[];
}

/** What a report needs of the case. A side is absent when its half is not at hand. */
export interface Network {
  gas?: {
    pressureUnit: string;
    nodes: ({ id: string } & Varying<{ min: number; max?: number }>)[];
    links: NetworkLink[];
    wellNodes: string[];
    /** The most that all the wells can give. */
    wellCapacity?: number;
    /** Takes its place where wells have profiles or changes: the same in each period of the run. */
    wellCapacities?: number[];
    offtakes: { id: string; node: string; maxGas: number; creditRank: number }[];
  };
  power?: {
    buses: string[];
    links: NetworkLink[];
    units: { id: string; bus: string; burnsGas: boolean }[];
  };
}

/** Limits as written. Where they change, each step takes their place from a period of the report, counted from 0. */
export type Varying<Limits> = Limits & { steps?: (Limits & { from: number })[] };

export interface LinkLimits {
  limit?: number;
  /** Takes the place of `limit` for a flow from `to` to `from`. Absent where the directions are alike. */
  backward?: { limit?: number };
  out?: true;
}

export interface NetworkLink extends Varying<LinkLimits> {
  table: TableName;
  id: string;
  from: string;
  to: string;
}

/** Both count from 1. */
export interface Moment {
  day: number;
  period: number;
}

/** A link that ran at its limit, a gas unit that burnt all that it was offered, or shared limits that bound. */
export interface Bottleneck {
  table: TableName | typeof SHARED_LIMITS;
  /** Shared limits are counted together: the upper limits as `cap`, and the minimum takes as `take`. */
  id: string;
  /** Under N-1 security: the line whose loss would take this one to its emergency limit. */
  lost?: string;
  /** For how long, over the whole run. */
  hours: number;
  /** The first unbroken stretch. Periods count from 1. */
  first: { day: number; from: number; to: number };
  /** What the price differences across it are worth over the run. Absent where the prices are not known. */
  rent?: number;
  /** The period with the highest rent. */
  dearest?: Moment;
}

/** Why load is shed. docs/report.md defines each cause. */
export type Cause =
  | "unit-limits"
  | "shared-limits"
  | "gas-offer"
  | "gas-network"
  | "contract"
  | "lines"
  | "outage"
  | "capacity"
  | "reserve"
  | "unit-rules"
  | "stored-energy"
  | "cost";

export const GAS_CAUSES: Cause[] = ["unit-limits", "shared-limits", "gas-offer", "gas-network", "contract"];

export interface Shedding {
  /** The MWh shed under each set of causes that act together, largest first. An empty set is unexplained. */
  shares: { causes: Cause[]; energy: number }[];
  /** The units, stores or lines that each cause acts through. */
  parts: { cause: Cause; ids: string[] }[];
  /** `shed` is in MW. */
  worst: Moment & { shed: number };
  /** Set when the causes come from the tables alone, without the case. */
  estimated?: true;
}
