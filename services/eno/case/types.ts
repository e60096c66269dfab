import type { Changing } from "../../../lib/case/changes.js";
import type { Contract, Profile } from "../../../lib/case/types.js";

/** The ENO's half of a case, with its variant applied. */
export interface PowerCase {
  contract: Contract;
  sheddingCost: number;
  /** The base of the reactances. It matters only beside a phase shift. */
  baseMva: number;
  demandResponse?: DemandResponse;
  buses: Bus[];
  lines: Line[];
  dcLines?: DcLine[];
  /** The lines whose loss N-1 security guards against. Left out, it is all of them. */
  contingencies?: { id: string }[];
  units: Unit[];
  renewables: Renewable[];
  storage?: Store[];
  /** `electrolysers[i]` belongs to `contract.injections[i]`. */
  electrolysers?: Electrolyser[];
  loads: PowerLoad[];
  dispatchableLoads?: DispatchableLoad[];
  /** Spinning reserve. The rows add up to one requirement for the whole system. */
  reserves: Reserve[];
  /** A gas unit's reserve counts only as far as its gas limits could fuel it. */
  reserveNeedsGas?: boolean;
  /** For each MW of reserve that is lacking for an hour. Left out, none may be. */
  reserveShortfallCost?: number;
}

export interface Bus {
  id: string;
}

/** `flow · reactance = baseMva · (angle_from − angle_to − phaseShift)`. Reactance may be 0 or negative. */
export interface Line extends Changing {
  id: string;
  from: string;
  to: string;
  reactance: number;
  limit: number;
  /** Degrees. */
  phaseShift: number;
  /** Holds once another line is lost. Left out, `limit` does. */
  emergencyLimit?: number;
  /** Bounds on the signed flow, which hold beside `limit`. */
  minFlow?: number;
  maxFlow?: number;
}

/** A link whose flow the operator sets. Flow is measured at `from`, and is negative towards it. */
export interface DcLine extends Changing {
  id: string;
  from: string;
  to: string;
  minFlow: number;
  maxFlow: number;
  /** The share of what is sent, in either direction, that does not arrive. */
  lossFraction: number;
  /** MW, drawn at `to` whatever the flow. */
  fixedLoss: number;
  /** For each MWh of flow, in either direction. */
  cost: number;
}

/** Cost per hour, or gas per hour for a gas unit, while the unit is on. Always convex. */
export type Curve =
  | { kind: "quadratic"; a: number; b: number; c: number }
  /** Points by rising output. The end segments extend beyond them. */
  | { kind: "piecewise"; points: { output: number; value: number }[] };

export interface Unit extends Changing {
  id: string;
  bus: string;
  fuel: "gas" | "other";
  minOutput: number;
  maxOutput: number;
  curve: Curve;
  rampUp: number;
  rampDown: number;
  /** The most output in the hour of a start. Eq. 12 makes `minOutput` the default. */
  startupLimit: number;
  /** The most output in the hour before a stop. Eq. 13 makes `minOutput` the default. */
  shutdownLimit: number;
  minUp: number;
  minDown: number;
  /** By rising `hoursOff` and cost. A start pays the last step that it has reached, or else the first. */
  startupCosts: { hoursOff: number; cost: number }[];
  /** Paid in the first period off, after a trip too. */
  shutdownCost?: number;
  mustRun: boolean;
  initial: UnitState;
}

export interface UnitState {
  /** Positive when on, negative when off. */
  hours: number;
  /** Left out, no ramp ties the first period to the past. */
  output?: number;
}

export interface Renewable extends Changing {
  id: string;
  bus: string;
  capacity: number;
  profile: Profile;
  /** The least output, as a multiplier of `capacity`. None is `[0]`. */
  minProfile: Profile;
}

/** A battery or a reservoir. Levels are in MWh, and its limits are MW at the bus. */
export interface Store extends Changing {
  id: string;
  bus: string;
  capacity: number;
  initial: number;
  /** The least level when a horizon ends. */
  final: number;
  maxCharge: number;
  maxDischarge: number;
  chargeEfficiency: number;
  dischargeEfficiency: number;
  /** Stored MWh an hour, multiplied by `profile`. */
  inflow: number;
  profile: Profile;
  /** For each MWh discharged. */
  cost: number;
}

export interface Electrolyser extends Changing {
  id: string;
  bus: string;
  maxConsumption: number;
  gasPerMwh: number;
}

export interface PowerLoad extends Changing {
  id: string;
  bus: string;
  /** May be negative: a fixed injection. */
  demand: number;
  profile: Profile;
}

/** A load that is served only as far as that pays. */
export interface DispatchableLoad extends Changing {
  id: string;
  bus: string;
  demand: number;
  profile: Profile;
  /** What each MWh served takes off the cost. */
  value: number;
}

export interface Reserve extends Changing {
  id: string;
  requirement: number;
  profile: Profile;
}

export interface DemandResponse {
  minSatisfaction: number;
  maxPriceChange: number;
  selfElasticity: number;
  pricing: "hourly" | "by-period";
  /** The name of each hour's tariff period. */
  tariffOf: string[];
  /** `crossElasticity[t][s]` for two hours from 0. It is 0 when they share a tariff period. */
  crossElasticity: number[][];
}
