import type { Side } from "../../lib/case/types.js";
import type { DayStatus } from "../../lib/run/result.js";

/** The families of checks. docs/verification.md states each. */
export type Rule =
  | "rows"
  | "days"
  | "totals"
  | "pressure"
  | "weymouth"
  | "flow-limit"
  | "short-pipe"
  | "valve"
  | "compressor"
  | "regulator"
  | "well"
  | "gas-load"
  | "firm-first"
  | "offtake"
  | "injection"
  | "gas-balance"
  | "linepack"
  | "mean-flow"
  | "gas-store"
  | "conservation"
  | "end-condition"
  | "rank"
  | "output"
  | "ramp"
  | "min-up"
  | "min-down"
  | "must-run"
  | "trip"
  | "fuel"
  | "reserve"
  | "renewable"
  | "store-limit"
  | "store-level"
  | "store-one-way"
  | "store-final"
  | "electrolyser"
  | "demand"
  | "demand-response"
  | "dispatchable-load"
  | "shed"
  | "power-balance"
  | "line-limit"
  | "dc-line"
  | "power-flow"
  | "n-1"
  | "outage"
  | "coupling"
  | "shared-limit";

export interface Place {
  day?: number;
  period?: number;
  id?: string;
}

export interface Violation extends Place {
  rule: Rule;
  message: string;
}

export interface Verdict {
  /** Whether `outcome` is `passed`. */
  passed: boolean;
  /** `unsolved`: no violation, but a day is not `ok`. `unaudited`: no violation, but no table to check. */
  outcome: "passed" | "failed" | "unsolved" | "unaudited";
  /** The sides that were checked against their half of the case. */
  audited: Side[];
  /** The result is a range of days without day 1, so its tables were not audited. */
  startsLate?: true;
  checks: number;
  violationCount: number;
  /** The first thousand. */
  violations: Violation[];
  /** The largest, as a share of the largest squared pressure of its period. Absent if no flow was checked. */
  weymouthResidual?: number;
  unsolvedDays: { day: number; status: DayStatus }[];
  /** What could not be checked, and why. */
  notes: string[];
}
