import type { Setting } from "../case/setting.js";
import { number, orElse } from "../tables/fields.js";
import * as fields from "./fields.js";
import { type Calendar, DAY, MINUTE } from "./period.js";

/** A week of hours, or of quarter-hours. */
export const [MAX_DAY_HOURS, MAX_DAY_PERIODS] = [168, 672];

export const CALENDAR_KEYS = ["periodsPerDay", "periodMinutes", "firstDay", "timeZone", "dayStart"] as const;

/**
 * A contract's calendar. A term at its default is left out, so that stating it changes no digest. Where a term is
 * at fault `periodsPerDay` is NaN, which later checks pass over, and the other terms are absent.
 */
export function readCalendar(keys: Record<keyof Calendar, Setting>): Calendar {
  const periodMinutes = keys.periodMinutes.read(orElse(fields.periodMinutes, 60));
  const firstDay = keys.firstDay.read(orElse(fields.date, undefined));
  const timeZone = keys.timeZone.read(orElse(fields.timeZone, "UTC"));
  const dayStart = keys.dayStart.read(orElse(fields.timeOfDay, "00:00"));
  const max = Math.min((MAX_DAY_HOURS * 60) / (periodMinutes || 5), MAX_DAY_PERIODS);
  const periodsPerDay = keys.periodsPerDay.read(number({ min: 1, max, whole: true }));
  const unread = { periodsPerDay: NaN };
  if (!periodsPerDay || !periodMinutes || [firstDay, timeZone, dayStart].includes("")) return unread;

  const wholeDay = DAY / MINUTE / periodMinutes;
  const needsDate = [keys.timeZone, keys.dayStart].find((key) => !key.isEmpty);
  if (firstDay === undefined && needsDate) {
    needsDate.report("This means nothing in a case with no dates.", "Add firstDay, the date of day 1.");
    return unread;
  }
  if (firstDay !== undefined && periodsPerDay !== wholeDay) {
    keys.periodsPerDay.report(
      `A dated day has ${wholeDay} periods of ${periodMinutes} minutes, not ${periodsPerDay}.`,
      `Write ${wholeDay}, or change periodMinutes. Days on which the clocks change get their length from timeZone.`,
    );
    return unread;
  }
  return {
    periodsPerDay,
    ...(periodMinutes !== 60 && { periodMinutes }),
    ...(firstDay !== undefined && { firstDay }),
    ...(timeZone !== "UTC" && { timeZone }),
    ...(dayStart !== "00:00" && { dayStart }),
  };
}
