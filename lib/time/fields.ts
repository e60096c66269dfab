/** How the terms of a calendar are written, in a contract or in flags. */
import { type Field, number } from "../tables/fields.js";
import { nearest, quote } from "../tables/names.js";
import { PERIOD_MINUTES } from "./period.js";
import { stampReadings } from "./stamp.js";
import { isTimeZone } from "./zone.js";

export const periodMinutes: Field<number> = {
  numeric: true,
  read(text, complain, mark) {
    const minutes = number().read(text, () => {}, mark);
    if (PERIOD_MINUTES.includes(minutes)) return minutes;
    complain(`A period cannot last ${quote(text)} minutes.`, "Write 5, 10, 15, 30 or 60.");
    return NaN;
  },
};

/** Read as `2026-10-25`. */
export const date: Field<string> = {
  read(text, complain) {
    const [stamp, other = stamp] = stampReadings(text);
    const midnight = stamp && other.wall === stamp.wall ? new Date(stamp.wall).toISOString() : "";
    if (midnight.endsWith("T00:00:00.000Z")) return midnight.slice(0, 10);
    complain(`${quote(text)} is not a date.`, "Write the year, month and day, as in 2026-10-25.");
    return "";
  },
};

export const timeZone: Field<string> = {
  read(text, complain) {
    if (isTimeZone(text)) return text;
    const known = Intl.supportedValuesOf("timeZone");
    const city = known.find((zone) =>
      zone.toLowerCase().endsWith(`/${text.toLowerCase().replaceAll(" ", "_")}`),
    );
    const near = city ?? nearest(text, known);
    complain(
      `${quote(text)} is not a time zone.`,
      near
        ? `Did you mean "${near}"?`
        : "Write its IANA name, such as Europe/Berlin, America/Chicago or UTC.",
    );
    return "";
  },
};

/** Read as `06:00`. */
export const timeOfDay: Field<string> = {
  read(text, complain) {
    const [, hour, minute] = /^([01]?\d|2[0-3]):([0-5]\d)(?::00)?$/.exec(text) ?? [];
    if (hour !== undefined) return `${hour.padStart(2, "0")}:${minute}`;
    complain(`${quote(text)} is not a time of day.`, 'Write hours and minutes, as in "06:00".');
    return "";
  },
};
