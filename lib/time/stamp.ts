/** Time stamps as people, spreadsheets and pandas write them. */
import type { Complain, Field } from "../tables/fields.js";
import { quote } from "../tables/names.js";
import { type Calendar, DAY, dayStartOf, HOUR, MINUTE } from "./period.js";
import { firstInstantAt, instantsAt, isoTime } from "./zone.js";

/** One reading of a time stamp, before any zone is applied. */
export interface Stamp {
  /** A wall time, as `zone.ts` holds them. */
  wall: number;
  /** From UTC, where the stamp gives it. */
  offset?: number;
  /** The stamp has no time of day. */
  dateOnly?: boolean;
  /** Where the date is written like `03/04/2026`: which number this reading takes for the day. */
  order?: "day-first" | "month-first";
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const DATE = /^(\d{1,4})([-/. ]) ?(\d{1,2}|[a-z]{3,9})\2 ?(\d{4}|\d{1,2})(?:(?:t|,? +|_)(.+))?$/;
const CLOCK =
  /^(\d{1,2})[:.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(z|utc|gmt)?(?:([+-])(\d\d?):?(\d\d)?)?$/;
/** Spreadsheets count days from here. */
const SERIAL_ZERO = Date.UTC(1899, 11, 30);
const [FIRST_YEAR, LAST_YEAR] = [1970, 2199];

/** Each way to read the text: none if it is no time stamp, and two for a date such as `03/04/2026`. */
export function stampReadings(written: string): Stamp[] {
  const text = written.trim().toLowerCase().replace(/\s/g, " ");
  if (/^\d{5}([.,]\d+)?$/.test(text)) {
    const wall = SERIAL_ZERO + Math.round((Number(text.replace(",", ".")) * DAY) / MINUTE) * MINUTE;
    return wall >= Date.UTC(FIRST_YEAR) ? [{ wall, dateOnly: /^\d+$/.test(text) }] : [];
  }
  const [, first, separator, middle, last, time] = DATE.exec(text) ?? [];
  const clock = time === undefined ? { wall: 0, dateOnly: true } : readClock(time);
  if (first === undefined || !clock) return [];
  const on = (year: number, month: number, day: number, order?: Stamp["order"]): Stamp[] => {
    const midnight = Date.UTC(year, month - 1, day);
    const real = month >= 1 && month <= 12 && new Date(midnight).getUTCDate() === day;
    return real && year >= FIRST_YEAR && year <= LAST_YEAR
      ? [{ ...clock, wall: midnight + clock.wall, order }]
      : [];
  };
  const named = /^[a-z]/.test(middle);
  const [a, b, c] = [
    first,
    named ? MONTHS.findIndex((each) => each.startsWith(middle)) + 1 : middle,
    last,
  ].map(Number);
  if (first.length === 4) return on(a, b, c);
  const year = last.length === 2 ? 2000 + c : c;
  if (named || separator === ".") return on(year, b, a);
  // With dashes and a short year, the year may as well come first.
  if (separator !== "/" && last.length < 4) return [];
  return [...on(year, b, a, "day-first"), ...on(year, a, b, "month-first")];
}

function readClock(text: string): Stamp | undefined {
  const [, hour, minute, second = "0", half, utc, sign, offsetHours, offsetMinutes = "0"] =
    CLOCK.exec(text) ?? [];
  const seconds = Math.round(Number(second.replace(",", ".")));
  if (hour === undefined || Number(minute) > 59 || seconds > 60 || (half && Number(hour) > 12))
    return undefined;
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  // Filling a spreadsheet's column by adding hours drifts to times such as 05:59:59.
  const wall = hours * HOUR + Number(minute) * MINUTE + (seconds === 59 ? 60 : seconds) * 1000;
  if (wall > DAY || Number(offsetHours) > 14 || Number(offsetMinutes) > 59) return undefined;
  if (!sign) return utc ? { wall, offset: 0 } : { wall };
  return {
    wall,
    offset: (sign === "-" ? -1 : 1) * (Number(offsetHours) * HOUR + Number(offsetMinutes) * MINUTE),
  };
}

type Zoned = Pick<Calendar, "timeZone" | "dayStart">;

/** The instants that a stamp may mean, in order. A date alone means the start of that scheduling day. */
export function instantsOf({ wall, offset, dateOnly }: Stamp, calendar: Zoned): number[] {
  if (dateOnly) return [firstInstantAt(wall + dayStartOf(calendar), calendar.timeZone)];
  return offset === undefined ? instantsAt(wall, calendar.timeZone) : [wall - offset];
}

/** What is wrong with a time stamp, and how to mend it. */
export const STAMP_FAULTS = {
  unreadable: (text: string) => [
    text === "" ? "The time is missing." : `${quote(text)} is not a date and time.`,
    "Write it as 2026-10-25 14:00, or with an offset, as 2026-10-25T14:00+01:00.",
  ],
  order: (text: string) => [
    `${quote(text)} may have the day or the month first.`,
    "Write the year first, as in 2026-10-25 14:00.",
  ],
  skipped: (text: string, zone?: string) => [
    `There is no ${quote(text)} in ${zone}: the clocks go forward over it.`,
    "Use a time that the clocks show. If the times are in UTC or in winter time, add their offset, such as Z or +01:00.",
  ],
  repeated: (text: string, instants: number[], zone?: string) => [
    `${quote(text)} comes twice in ${zone}, as the clocks go back.`,
    `Write ${instants.map((instant) => isoTime(instant, zone)).join(" for the first, or ")} for the second.`,
  ],
} satisfies Record<string, (...facts: never[]) => Parameters<Complain>>;

/** A time stamp that stands alone, as an instant. With no offset it is in the calendar's zone. */
export function instant(calendar: Zoned): Field<number> {
  return {
    read(text, complain) {
      const [stamp, other = stamp] = stampReadings(text);
      const instants = stamp ? instantsOf(stamp, calendar) : [];
      if (!stamp) complain(...STAMP_FAULTS.unreadable(text));
      else if (other.wall !== stamp.wall) complain(...STAMP_FAULTS.order(text));
      else if (instants.length === 0) complain(...STAMP_FAULTS.skipped(text, calendar.timeZone));
      else if (instants.length > 1) complain(...STAMP_FAULTS.repeated(text, instants, calendar.timeZone));
      else return instants[0];
      return NaN;
    },
  };
}
