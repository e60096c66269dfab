import type { Expression, Variable } from "../../../../lib/solver/expression.js";
import type { Constraint, Model } from "../../../../lib/solver/model.js";
import type { Horizon } from "../../../../lib/time/horizon.js";
import type { GasPeriod } from "../period.js";

/** A limit of the case, kept so that an infeasible period can name it. */
export interface NamedLimit {
  /** The variable whose bounds state the limit, or the row that does. */
  on: Variable | Constraint;
  /** What to call the lower and the upper side. */
  lower?: string;
  upper?: string;
}

/** A node's pressure to the power of `pressureExponent`, which is mostly its square, with the range that it can take. */
export interface Square {
  value: Expression;
  min: number;
  max: number;
}

/** A part that works in one of several modes, each with a binary and the gas that it carries. */
export interface Choice {
  modes: { active: Variable; carried: Variable }[];
  /** Whether no mode at all is allowed. */
  mayClose: boolean;
}

/** What each family of constraints builds on. All quantities are scaled. */
export interface Frame {
  model: Model;
  period: GasPeriod;
  square(node: string): Square;
  /** In metres. */
  elevation(node: string): number;
  /** Counts gas into a node's balance. */
  inject(node: string, gas: Expression): void;
  limits: NamedLimit[];
  choices: Choice[];
}

/** What the parts that hold gas from period to period build on. Pressures are plain, not squared. */
export interface HorizonFrame {
  model: Model;
  horizon: Horizon;
  flowScale: number;
  pressureScale: number;
  /** What amounts of gas are divided by: `flowScale` for one period. A scaled flow then adds to a scaled amount. */
  amountScale: number;
  pressure(node: string, t: number): Expression;
  inject(node: string, t: number, gas: Expression): void;
  /** What the day before handed on, in the case's units. */
  carried(table: string, id: string): number | undefined;
  /** Asks for a scaled `level` of at least `least`, in the case's units, when the horizon ends. */
  endWith(name: string, level: Expression, least: number): void;
  limits: NamedLimit[];
}

/** Gas held in a pipe or a store in one period. Both expressions are scaled. */
export interface Stock {
  /** At the period's end. */
  level: Expression;
  /** The flow in, less the flow out. */
  gain: Expression;
  periodHours: number;
}

/** Reads a solved period in the case's units. */
export interface Meter {
  period: GasPeriod;
  flow(scaled: Expression): number;
  /** 0 or 1. */
  flag(binary: Expression): number;
  pressure(square: Square): number;
}

/** The most that a valve or a switching station carries when it has no cap, in units of the flow scale. */
export const SWITCHED_FLOW = 2;

/** Weymouth's equation is linear in squared pressures, and linepack in plain ones. */
export function pressureExponent({ plainPressures }: GasPeriod): 1 | 2 {
  return plainPressures ? 1 : 2;
}
