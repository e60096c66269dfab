import type { Contract } from "../case/types.js";

/** In milliseconds, as instants are. */
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Of one run. */
export const MAX_DAYS = 3660;

export const PERIOD_MINUTES = [5, 10, 15, 30, 60];

/** The terms of a contract that cut time into days and periods. With a `firstDay`, the case is dated. */
export type Calendar = Pick<
  Contract,
  "periodsPerDay" | "periodMinutes" | "firstDay" | "timeZone" | "dayStart"
>;

export function periodHoursOf({ periodMinutes = 60 }: Pick<Calendar, "periodMinutes">): number {
  return periodMinutes / 60;
}

/** In milliseconds. */
export function periodLengthOf({ periodMinutes = 60 }: Pick<Calendar, "periodMinutes">): number {
  return periodMinutes * MINUTE;
}

/** How long after midnight, by the clock, a day starts. */
export function dayStartOf({ dayStart = "00:00" }: Pick<Calendar, "dayStart">): number {
  const [hours, minutes] = dayStart.split(":").map(Number);
  return hours * HOUR + minutes * MINUTE;
}
