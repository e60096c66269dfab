import type { Expression, Variable } from "../../../../lib/solver/expression.js";
import type { Constraint, Model } from "../../../../lib/solver/model.js";
import type { GasPeriod } from "../period.js";

/** A limit of the case, kept so that an infeasible period can name it. */
export interface NamedLimit {
  /** The variable whose bounds state the limit, or the row that does. */
  on: Variable | Constraint;
  /** What to call the lower and the upper side. */
  lower?: string;
  upper?: string;
}

/** A node's squared pressure, with the range that it can take. */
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
  /** Counts gas into a node's balance. */
  inject(node: string, gas: Expression): void;
  limits: NamedLimit[];
  choices: Choice[];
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
