/** Days and periods in words: by date and clock where the case has dates, and otherwise by number. */
import type { Moment } from "../../lib/report/data.js";
import type { Summary } from "../../lib/run/result.js";
import { MINUTE } from "../../lib/time/period.js";

const DATE = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
const clocks = new Map<string, Intl.DateTimeFormat>();

/** What the page calls one period. */
export function periodNoun({ periodMinutes = 60 }: Summary): string {
  return periodMinutes === 60 ? "hour" : "period";
}

/** Whether periods go by their time of day, and not as "hour 3". */
export function byClock({ firstDay, periodMinutes = 60 }: Summary): boolean {
  return firstDay !== undefined || periodMinutes !== 60;
}

function entryOf({ days }: Summary, day: number) {
  return days[day - days[0].day];
}

/** "25 Oct", or "day 2". */
export function dayName(summary: Summary, day: number): string {
  const date = entryOf(summary, day)?.date;
  return date ? DATE.format(Date.parse(date)) : `day ${day}`;
}

/** When a period starts, as "14:15". With no dates, that is the time since the day began. */
export function clockTime(summary: Summary, { day, period }: Moment): string {
  const { periodMinutes = 60, timeZone = "UTC" } = summary;
  const minutes = (period - 1) * periodMinutes;
  const start = entryOf(summary, day)?.start;
  if (!start)
    return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
  const clock = clocks.get(timeZone) ?? new Intl.DateTimeFormat("en-GB", { timeStyle: "short", timeZone });
  clocks.set(timeZone, clock);
  return clock.format(Date.parse(start) + minutes * MINUTE);
}

/** "25 Oct, 14:15", or "day 2, hour 15". The hour that the clocks repeat is marked the second time. */
export function momentName(summary: Summary, { day, period }: Moment): string {
  if (!byClock(summary)) return `day ${day}, hour ${period}`;
  const time = clockTime(summary, { day, period });
  const hourBefore = period - 60 / (summary.periodMinutes ?? 60);
  const again = summary.firstDay && clockTime(summary, { day, period: hourBefore }) === time;
  // A day that starts at 06:00 runs into the next date.
  const next = time < (summary.dayStart ?? "");
  const date = next
    ? DATE.format(Date.parse(entryOf(summary, day)?.date ?? "") + 24 * 60 * MINUTE)
    : dayName(summary, day);
  return `${date}, ${time}${again ? " (second time)" : ""}`;
}

/** The periods of a day from `from` to `to`, both included: "14:00–16:30", or "hours 15–17". */
export function stretchName(summary: Summary, day: number, from: number, to: number): string {
  if (byClock(summary)) return [from, to + 1].map((period) => clockTime(summary, { day, period })).join("–");
  return from === to ? `hour ${from}` : `hours ${from}–${to}`;
}

/** What a header says of a run's calendar. */
export function calendarFacts({ days, periodMinutes, timeZone = "UTC", dayStart }: Summary): string[] {
  const dates = new Set([days[0]?.date, days.at(-1)?.date].flatMap((date) => date ?? []));
  return [
    ...(dates.size > 0 ? [`${[...dates].join(" to ")}, ${timeZone}`] : []),
    ...(dayStart ? [`days from ${dayStart}`] : []),
    ...(periodMinutes ? [`${periodMinutes}-minute periods`] : []),
  ];
}
