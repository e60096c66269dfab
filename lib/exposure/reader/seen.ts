/** All that a reader is given: the contract, the run's settings and the messages. It never sees a case. */
import type { Penalty } from "../../admm/penalty.js";
import type { CouplingUnit } from "../../case/types.js";
import type { GasPlan, SpanningLimit } from "../../run/coupling.js";
import type { RunSettings } from "../../run/settings.js";

/** The GNO gets the ENO's `gas` as its next target, or averaged with its own answer. */
export interface Iterate {
  penalty: Penalty;
  gas: GasPlan;
}

/** One day. Plans and limits cover only the contract's units, and no look-ahead. */
export interface SeenDay {
  units: CouplingUnit[];
  /** 0, 1, ... */
  periods: number[];
  /** The contract's: `prices[unit][t]`. */
  prices: number[][];
  /** The price that ADMM's steps are measured in. */
  stepPrice: number;
  nomination?: GasPlan;
  /** These two are in the order in which they crossed. */
  offers: { limits: GasPlan; shared: SpanningLimit[] }[];
  consumptions: GasPlan[];
  /** The last of the ENO's answers in ADMM that reached the GNO. */
  iterate?: Iterate;
}

export interface Seen {
  settings: RunSettings;
  /** One after the other, with the same units. */
  days: SeenDay[];
}

/** A yes or no for which there is no evidence. */
export const UNKNOWN = 0.5;

/** Gas under this share of a unit's `maxGas` is rounding. */
export const ROUNDING = 1e-6;

/** Two solves that differ by less than this share of a unit's `maxGas` may be of the same network. */
export const NOTICEABLE = 1e-3;

/** What is known before any message crosses. A reader that is given this guesses. */
export function withoutMessages({ settings, days }: Seen): Seen {
  const none = { nomination: undefined, offers: [], consumptions: [], iterate: undefined };
  return { settings, days: days.map((day) => ({ ...day, ...none })) };
}

/** What the day's first offer lets each unit have. A nomination that is granted whole sets no limit. */
export function limitsOf({ units, periods, offers, nomination }: SeenDay): GasPlan {
  return units.map(({ maxGas }, unit) =>
    periods.map((t) => {
      const limit = offers[0]?.limits[unit][t] ?? maxGas;
      return limit < (nomination?.[unit][t] ?? maxGas) - ROUNDING * maxGas ? limit : maxGas;
    }),
  );
}
