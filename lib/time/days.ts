/** Where the days of a run lie in time. Days count from 1. */
import { type Calendar, DAY, dayStartOf, periodLengthOf } from "./period.js";
import { firstInstantAt, wallTimeAt } from "./zone.js";

export type DatedCalendar = Calendar & { firstDay: string };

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
  if (!isDated(calendar)) return (day - 1) * calendar.periodsPerDay;
  return Math.ceil((dayStartsAt(calendar, day) - dayStartsAt(calendar, 1)) / periodLengthOf(calendar));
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
