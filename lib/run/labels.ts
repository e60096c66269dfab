import * as z from "zod";
import type { Contract } from "../case/types.js";
import type { Field } from "../tables/fields.js";
import * as fields from "../time/fields.js";

/** The optional terms of a contract without which a result cannot be read: its calendar and its currency. */
export type Labels = Pick<Contract, "periodMinutes" | "firstDay" | "timeZone" | "dayStart" | "currency">;

/** Those that are stated. */
export function labelsOf({ periodMinutes, firstDay, timeZone, dayStart, currency }: Labels): Labels {
  const all = { periodMinutes, firstDay, timeZone, dayStart, currency };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** Holds a value to the form in which the contract's reader gives it. */
const readBy =
  <T>(field: Field<T>) =>
  (value: T) =>
    value !== "" && field.read(String(value), () => {}, ".") === value;

/** For labels that come from a file or from another service. */
export const labelsSchema = z.object({
  periodMinutes: z.number().refine(readBy(fields.periodMinutes)).optional(),
  firstDay: z.string().refine(readBy(fields.date)).optional(),
  timeZone: z.string().refine(readBy(fields.timeZone)).optional(),
  dayStart: z.string().refine(readBy(fields.timeOfDay)).optional(),
  currency: z.string().max(200).optional(),
});
