import type { Priced } from "./changes.js";

/**
 * What the two halves of a case have in common. Readers sort every list by id, so no result depends on
 * the order of a file's rows. An empty limit is read as `Infinity`.
 */
export interface Contract {
  name: string;
  /** In a day with no clock change. */
  periodsPerDay: number;
  /** Default 60. */
  periodMinutes?: number;
  /** The date of day 1, as `2026-10-25`. A case that has one is dated. */
  firstDay?: string;
  /** An IANA name. Default UTC. */
  timeZone?: string;
  /** The time of day at which a day starts, as `06:00`. Default midnight. */
  dayStart?: string;
  /** A label for money, such as `EUR`. Default `$`. */
  currency?: string;
  gasUnit: string;
  units: CouplingUnit[];
  /** Absent where the contract has none. No id is also a unit's. */
  injections?: Injection[];
}

/** An electrolyser, as both operators know it. The GNO pays `price` for the gas that it injects. */
export interface Injection extends Priced {
  id: string;
  maxGas: number;
}

/** A gas-fired generator, as both operators know it. */
export interface CouplingUnit extends Priced {
  id: string;
  /** The least gas on which the unit can run. Absent where the contract gives none, or 0. */
  minGas?: number;
  maxGas: number;
}

/**
 * Multipliers, one for each period. A constant is `[1]`. Read one with `profileAt`. A numbered profile starts with
 * day 1, and repeats. A dated one has `startsAfter`, the periods of the run before its first, and never repeats.
 * `structuredClone` keeps that property; JSON and `map` do not.
 */
export type Profile = number[] & { startsAfter?: number };

/** A half of a case, by the name of its folder. */
export type Side = "gas" | "power";
