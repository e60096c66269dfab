/** Chooses an imported case's calendar, from the flags, the time stamps and any halves that were cases already. */
import type { Profile } from "../../lib/case/types.js";
import { InputError, refuse } from "../../lib/errors.js";
import { range } from "../../lib/numbers.js";
import type { Field } from "../../lib/tables/fields.js";
import * as fields from "../../lib/time/fields.js";
import { type Calendar, DAY, dayStartOf, HOUR, periodLengthOf } from "../../lib/time/period.js";
import type { Series, TimeCell } from "../../lib/time/series.js";
import { offsetAt, wallTimeAt } from "../../lib/time/zone.js";
import type { DraftHalf } from "./draft.js";
import type { Notes } from "./notes.js";
import type { ImportOptions } from "./options.js";

/** A calendar as far as it is known. */
export type Terms = Partial<Calendar>;

/** Tried first among the zones that fit a table's offsets. */
const COMMON_ZONES = [
  ...["Europe/Berlin", "Europe/London", "Europe/Athens", "America/New_York", "America/Chicago"],
  ...["America/Denver", "America/Los_Angeles", "Australia/Sydney", "Asia/Kolkata"],
];

/** The terms that the flags and the halves give. Each half's own profiles are brought to the period's length. */
export function givenTerms(options: ImportOptions, halves: DraftHalf[], notes: Notes): Terms {
  const flags = {
    periodMinutes: readFlag("--period-minutes", options.periodMinutes, fields.periodMinutes),
    firstDay: readFlag("--first-day", options.firstDay, fields.date),
    timeZone: readFlag("--time-zone", options.timeZone, fields.timeZone),
    dayStart: readFlag("--day-start", options.dayStart, fields.timeOfDay),
  };
  const dated = halves.find(({ calendar }) => calendar.firstDay)?.calendar;
  const shortest = Math.min(...halves.map(({ calendar }) => calendar.periodMinutes ?? 60));
  const terms = {
    periodMinutes: flags.periodMinutes ?? shortest,
    firstDay: flags.firstDay ?? dated?.firstDay,
    timeZone: flags.timeZone ?? (dated && (dated.timeZone ?? "UTC")),
    dayStart: flags.dayStart ?? dated?.dayStart,
  };
  for (const half of halves) refit(half, terms, notes);
  return { ...terms, periodsPerDay: halves.find(({ periodsPerDay }) => periodsPerDay)?.periodsPerDay };
}

function readFlag<T>(flag: string, value: string | number | undefined, field: Field<T>): T | undefined {
  const complain = (cause: string, fix: string) => {
    throw new InputError(`${flag}: ${cause} ${fix}`);
  };
  return value === undefined ? undefined : field.read(String(value), complain, ".");
}

function refit(half: DraftHalf, terms: Terms, notes: Notes): void {
  const { file, calendar, profiles } = half;
  const starts = ({ firstDay, timeZone = "UTC", dayStart = "00:00" }: Terms) =>
    `${firstDay} ${dayStart} in ${timeZone}`;
  if (
    [...profiles.values()].some(({ startsAfter }) => startsAfter !== undefined) &&
    starts(calendar) !== starts(terms)
  ) {
    const cause = `This half's dated profiles count from ${starts(calendar)}, and the new case from ${starts(terms)}.`;
    refuse({ file }, cause, "Change its contract.yaml to match, and import again.");
  }
  const parts = periodLengthOf(calendar) / periodLengthOf(terms);
  if (parts === 1 || !half.periodsPerDay) return;
  if (!Number.isInteger(parts)) {
    const cause = `Its periods of ${calendar.periodMinutes ?? 60} minutes cannot be cut into periods of ${terms.periodMinutes}.`;
    refuse({ file }, cause, "Choose a --period-minutes that divides them.");
  }
  half.periodsPerDay *= parts;
  for (const [name, profile] of profiles) {
    const held: Profile = profile.flatMap((value) => range(parts).map(() => value));
    if (profile.startsAfter !== undefined) held.startsAfter = profile.startsAfter * parts;
    profiles.set(name, held);
  }
  notes
    .about(file)
    .assumed(`Each multiplier is held for ${parts} periods of ${terms.periodMinutes} minutes.`);
}

/** A zone whose clocks show the stamps as they are written. Offsets alone cannot tell zones apart. */
export function zoneOfStamps(cells: TimeCell[], notes: Notes): string | undefined {
  const marked = cells.flatMap(({ readings: [stamp] }) =>
    stamp?.offset === undefined ? [] : { instant: stamp.wall - stamp.offset, offset: stamp.offset },
  );
  const changes = marked.filter(
    ({ offset }, i) => offset !== marked[i - 1]?.offset || offset !== marked[i + 1]?.offset,
  );
  if (marked.every(({ offset }) => offset === 0)) {
    notes.assumed("Days and times are in UTC, with no clock changes. --time-zone names another zone.");
    return undefined;
  }
  const hours = marked[0].offset / HOUR;
  // The signs of these names run against those of ISO 8601.
  const fixed =
    Number.isInteger(hours) && hours >= -12 ? [`Etc/GMT${hours > 0 ? "-" : "+"}${Math.abs(hours)}`] : [];
  const zone = [...fixed, ...COMMON_ZONES, ...Intl.supportedValuesOf("timeZone")].find((name) =>
    changes.every(({ instant, offset }) => offsetAt(instant, name) === offset),
  );
  if (!zone)
    throw new InputError("The offsets of the time stamps fit no time zone. Name one with --time-zone.");
  notes.assumed(
    `The time zone is ${zone}, which fits the stamps' offsets. Name yours with --time-zone, for its clock changes.`,
  );
  return zone;
}

/** The date of the first day that starts within a series. */
export function firstDayOf({ edges }: Series, terms: Terms): string {
  const day = Math.ceil((wallTimeAt(edges[0], terms.timeZone) - dayStartOf(terms)) / DAY);
  return new Date(day * DAY).toISOString().slice(0, 10);
}

/** The finished calendar, with only the terms that differ from their defaults. */
export function calendarOf(terms: Terms): Calendar {
  const { periodMinutes = 60, firstDay, timeZone = "UTC", dayStart = "00:00" } = terms;
  const wholeDay = DAY / periodLengthOf(terms);
  const { periodsPerDay = firstDay ? wholeDay : 1 } = terms;
  if (!firstDay && (terms.timeZone || terms.dayStart)) {
    throw new InputError(
      "--time-zone and --day-start need dates. Add --first-day, or a profile table with time stamps.",
    );
  }
  if (firstDay && periodsPerDay !== wholeDay) {
    throw new InputError(
      `A dated day has ${wholeDay} periods, and these files have days of ${periodsPerDay}. Leave the dates out.`,
    );
  }
  return {
    periodsPerDay,
    ...(periodMinutes !== 60 && { periodMinutes }),
    ...(firstDay && { firstDay }),
    ...(timeZone !== "UTC" && { timeZone }),
    ...(dayStart !== "00:00" && { dayStart }),
  };
}
