import * as z from "zod";

/** All three are from 0 to 1. They are absent where there is nothing to guess. */
const marks = {
  /** How well the reader guesses with the messages, and with none. */
  withMessages: z.number().optional(),
  withNone: z.number().optional(),
  /** The share of the way from `withNone` to a perfect guess that the messages go. */
  score: z.number().optional(),
};

const itemSchema = z.object({
  id: z.string(),
  ...marks,
  /** Where what is guessed is one figure. */
  guess: z.number().optional(),
  truth: z.number().optional(),
});

const findingSchema = z.object({
  name: z.string(),
  title: z.string(),
  /** What `withMessages` and `withNone` measure. */
  measure: z.string(),
  ...marks,
  /** The same for each load or unit. */
  items: z.array(itemSchema).optional(),
});

export const exposureSchema = z.object({
  operator: z.enum(["gno", "eno"]),
  run: z.string(),
  method: z.string(),
  /** The first and the last day that were read. */
  from: z.number(),
  to: z.number(),
  findings: z.array(findingSchema),
});

/** What one run's messages gave away of an operator. It is as private as that operator's case. */
export type Exposure = z.infer<typeof exposureSchema>;
export type Finding = z.infer<typeof findingSchema>;
export type Item = z.infer<typeof itemSchema>;
export type Marks = Pick<Finding, keyof typeof marks>;
