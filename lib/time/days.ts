/** Where the days of a run lie in time. Days count from 1. */
import { range } from "../numbers.js";
import { type Calendar, DAY, dayStartOf, periodLengthOf } from "./period.js";
import { firstInstantAt, isoTime, wallTimeAt } from "./zone.js";

export type DatedCalendar = Omit<Calendar, "periodsPerDay"> & { firstDay: string };

export function isDated<T extends Partial<Calendar>>(calendar: T): calendar is T & { firstDay: string } {
  return calendar.firstDay !== undefined;
}

/** The date on which a day starts, as `2026-10-25`. */
export function dateOf({ firstDay }: Pick<DatedCalendar, "firstDay">, day: number): string {
  return new Date(Date.parse(firstDay) + (day - 1) * DAY).toISOString().slice(0, 10);
}

function dayStartsAt(calendar: DatedCalendar, day: number): number {
  const wall = Date.parse(calendar.firstDay) + (day - 1) * DAY + dayStartOf(calendar);
  return firstInstantAt(wall, calendar.timeZone);
}

/** The instant at which a period starts, given how many periods of the run come before it. */
export function instantAfter(calendar: DatedCalendar, periods: number): number {
  return dayStartsAt(calendar, 1) + periods * periodLengthOf(calendar);
}

/** How many periods of the run come before a day. A period belongs to the day in which it starts. */
export function periodsBefore(calendar: Calendar, day: number): number {
  return isDated(calendar) ? datedPeriodsBefore(calendar, day) : (day - 1) * calendar.periodsPerDay;
}

/** The instant at which a day's first period starts. */
export function dayBegins(calendar: DatedCalendar, day: number): number {
  return instantAfter(calendar, datedPeriodsBefore(calendar, day));
}

function datedPeriodsBefore(calendar: DatedCalendar, day: number): number {
  return Math.ceil((dayStartsAt(calendar, day) - dayStartsAt(calendar, 1)) / periodLengthOf(calendar));
}

/** When each period of a day starts, in ISO 8601 with its offset. An undated case has no times. */
export function periodTimes(calendar: Partial<Calendar>, day: number): string[] {
  if (!isDated(calendar)) return [];
  const [from, to] = [day, day + 1].map((each) => datedPeriodsBefore(calendar, each));
  const start = instantAfter(calendar, from);
  return range(to - from).map((t) => isoTime(start + t * periodLengthOf(calendar), calendar.timeZone));
}

/** How many whole days the run's first `periods` periods fill. */
export function daysFilled(calendar: Calendar, periods: number): number {
  let days = Math.floor(periods / calendar.periodsPerDay) + 1;
  while (days > 0 && periodsBefore(calendar, days + 1) > periods) days--;
  return days;
}

/** How many periods the clock has moved on since the run began. It stands still for an hour, or skips one, as it changes. */
export function periodsByClock(calendar: DatedCalendar, instant: number): number {
  const origin = Date.parse(calendar.firstDay) + dayStartOf(calendar);
  return Math.max(
    0,
    Math.floor((wallTimeAt(instant, calendar.timeZone) - origin) / periodLengthOf(calendar)),
  );
}
