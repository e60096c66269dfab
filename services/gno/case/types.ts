import type { Changing } from "../../../lib/case/changes.js";
import type { Contract, Profile } from "../../../lib/case/types.js";

/** The GNO's half of a case, with its variant applied. */
export interface GasCase {
  contract: Contract;
  pressureUnit: string;
  nodes: GasNode[];
  pipes: Pipe[];
  /** A resistor obeys the same law as a pipe. */
  resistors: Pipe[];
  /** Equal pressure at both ends. */
  shortPipes: Link[];
  /** Open: a short pipe. Closed: no flow, and the pressures are free. */
  valves: Link[];
  compressors: Compressor[];
  regulators: Regulator[];
  wells: Well[];
  loads: GasLoad[];
  /** `offtakes[i]` belongs to `contract.units[i]`. */
  offtakes: Offtake[];
  storage?: GasStore[];
  /** `injections[i]` belongs to `contract.injections[i]`. */
  injections?: InjectionPoint[];
}

export interface GasNode extends Changing {
  id: string;
  minPressure: number;
  maxPressure: number;
  /** In metres. Left out, it is 0. */
  elevation?: number;
}

/** Flow is positive from `from` to `to`, and `abs(flow) ≤ maxFlow`. */
export interface Link extends Changing {
  id: string;
  from: string;
  to: string;
  maxFlow: number;
}

export interface Pipe extends Link {
  weymouth: number;
  /** In m/s. A pipe that has it feels the difference in elevation between its ends. A resistor has none. */
  soundSpeed?: number;
  /** Gas held for each unit of mean pressure. A resistor holds none. */
  linepack?: number;
  /** Gas held before day 1. Left out, that day ends where it began, at a level that the GNO chooses. */
  initialLinepack?: number;
  /** The least held when a horizon ends. Left out, it is what the pipe held before day 1. */
  finalLinepack?: number;
}

/** A station's own limits. They hold while it works, and not while it is closed or bypassed. */
export interface WorkingPressures {
  minInlet?: number;
  maxOutlet?: number;
}

/** One that has working pressures may also close. */
export interface Compressor extends Link, WorkingPressures {
  minRatio: number;
  maxRatio: number;
  fuelFraction: number;
  /** Flow from `to` to `from`: forbidden, at equal pressures with no fuel, or compressed that way. */
  reverse: "none" | "bypass" | "compress";
}

/** Open: outlet over inlet pressure stays within the ratios. Closed: no flow, and the pressures are free. */
export interface Regulator extends Link, WorkingPressures {
  minRatio: number;
  maxRatio: number;
  /** Flow from `to` to `from`: forbidden, or at equal pressures. */
  reverse: "none" | "bypass";
}

export interface Well extends Changing {
  id: string;
  node: string;
  minOutput: number;
  maxOutput: number;
  cost: number;
  /** Scales `maxOutput`. */
  profile?: Profile;
}

export interface GasStore extends Changing {
  id: string;
  node: string;
  capacity: number;
  /** Its level before day 1. */
  initial: number;
  /** Its least level when a horizon ends. */
  final: number;
  maxInjection: number;
  maxWithdrawal: number;
  /** Of each unit of gas withdrawn. */
  cost: number;
}

export interface GasLoad extends Changing {
  id: string;
  node: string;
  demand: number;
  profile: Profile;
  price: number;
  /** Messages depend on the load only through the band of this width that it lies in. Absent where it has none. */
  privacyBand?: number;
}

export interface Offtake extends Changing {
  id: string;
  node: string;
  creditRank: number;
}

export interface InjectionPoint extends Changing {
  id: string;
  node: string;
}
