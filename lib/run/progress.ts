import type { DaySummary } from "./result.js";

/** The steps of a day, and what each tells a person. */
export const STEPS = {
  limits: "the GNO works out its limits",
  nominate: "the ENO plans without limits",
  grant: "the GNO grants what it can",
  schedule: "the ENO schedules its units",
  dispatch: "the GNO dispatches gas",
  iterate: "both sides solve an ADMM step",
  joint: "solving both networks as one",
} as const;

export type Step = keyof typeof STEPS;

export type Progress =
  { type: "step"; day: number; step: Step; round: number } | { type: "day"; summary: DaySummary };
