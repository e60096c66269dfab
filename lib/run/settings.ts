import * as z from "zod";
import { MAX_DAYS } from "../time/period.js";

export const METHODS = ["co", "do", "shared", "admm", "admm-async", "joint"] as const;
export type Method = (typeof METHODS)[number];

/** Hours. */
export const MAX_LOOK_AHEAD = 48;

/** Everything that a user chooses about a run, apart from the case. */
export const runSettingsSchema = z.strictObject({
  method: z.enum(METHODS).default("co"),
  days: z.int().min(1).max(MAX_DAYS).default(1),
  /** Hours past each day that are planned with it, and then dropped. */
  lookAhead: z.number().min(0).max(MAX_LOOK_AHEAD).optional(),
  gasVariant: z.string().min(1).max(200).optional(),
  powerVariant: z.string().min(1).max(200).optional(),
  demandResponse: z.boolean().default(false),
  /** Keeps the lines within their emergency limits after the loss of any one line. */
  n1: z.boolean().optional(),
  /** Relative gap to prove on each commitment. Left out, the ENO chooses by the model's size. */
  gap: z.number().min(0).max(1).optional(),
  /** Seconds for each commitment. */
  timeLimit: z.number().positive().optional(),
  recommit: z.boolean().default(false),
  objective: z.enum(["electricity", "system"]).default("electricity"),
  rounds: z.int().min(1).max(50).default(3),
  maxIterations: z.int().min(1).max(10_000).default(200),
  gasSolver: z.enum(["slp", "scp"]).default("slp"),
  scpStart: z.enum(["penalty", "zero"]).default("penalty"),
});

export type RunSettings = z.output<typeof runSettingsSchema>;

/** What is said of a run on services, beside its settings. */
export const runExtrasSchema = z.object({
  name: z
    .string()
    .trim()
    .regex(/^\P{Cc}{1,100}$/u, "must be one line of 1 to 100 characters.")
    .optional()
    .describe("All three parties see it"),
  live: z
    .boolean()
    .optional()
    .describe("The run stays open, and each day waits until both operators are ready"),
});

export type RunExtras = z.output<typeof runExtrasSchema>;

export function usesAdmm({ method }: RunSettings): boolean {
  return method === "admm" || method === "admm-async";
}
