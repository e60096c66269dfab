/** A spreadsheet's date is a count of days, which only its cell's format tells from a number. */
import { DAY } from "../time/period.js";

/** What a number format shows. */
export type Shown = "number" | "date" | "time" | "date and time";

/** The formats that a workbook names by number alone (ECMA-376 part 1, 18.8.30), as ranges of ids. */
const BUILT_IN: [first: number, last: number, shown: Shown][] = [
  [14, 17, "date"],
  [18, 21, "time"],
  [22, 22, "date and time"],
  [27, 31, "date"],
  [32, 35, "time"],
  [36, 36, "date"],
  [45, 47, "time"],
  [50, 58, "date"],
];

const DAY_ZERO = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const YEAR_10000 = Date.UTC(10_000, 0, 1);
/** A time of day, or hours counted over a few days, has no date. */
const MAX_UNDATED_DAYS = 60;

export function shownBy(id: number, code: string | undefined): Shown {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? "number";
  // Quoted and escaped text, colours and locales hold letters that show nothing of the value.
  const letters = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  const [date, time] = [/[dy]/i.test(letters), /[hs]/i.test(letters)];
  if (time) return date ? "date and time" : "time";
  return date || /m/i.test(letters) ? "date" : "number";
}

/** As `2026-10-25`, `2026-10-25 14:00` or `14:00`, to the second. A format hides no part of the value. */
export function dateText(days: number, shown: Shown, system: 1900 | 1904): string | undefined {
  const elapsed = Math.round((days * DAY) / 1000) * 1000;
  if (!(elapsed >= 0 && DAY_ZERO[system] + elapsed < YEAR_10000)) return undefined;
  const [date, exact] = new Date(DAY_ZERO[system] + elapsed).toISOString().slice(0, 19).split("T");
  const time = exact.replace(/:00$/, "");
  if (shown === "time" && days < MAX_UNDATED_DAYS) {
    const hours = Math.floor(elapsed / DAY) * 24 + Number(time.slice(0, 2));
    return `${String(hours).padStart(2, "0")}${time.slice(2)}`;
  }
  return shown === "date" && elapsed % DAY === 0 ? date : `${date} ${time}`;
}
