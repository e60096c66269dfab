import { DateTime } from "luxon";
import { range } from "../../lib/numbers.js";
import { original, sixBusWith } from "../cases/support.js";

export const ZONE = "Europe/Berlin";

/** `count` times in Berlin, `minutes` apart. */
export function times(start: string, count: number, minutes = 60) {
  const first = DateTime.fromISO(start, { zone: ZONE, locale: "en-US" });
  return range(count).map((i) => first.plus({ minutes: i * minutes }));
}

/** six-bus with these terms in place of `periodsPerDay: 24`. */
export function sixBusIn(terms: object, edits = {}) {
  const lines = Object.entries({ periodsPerDay: 24, ...terms }).map(([key, value]) => `${key}: ${value}`);
  return sixBusWith({ "contract.yaml": [/periodsPerDay: 24/, lines.join("\n")], ...edits });
}

/** One of six-bus's tables of profiles, with each time's row taken from its hour of the day. */
export function stamped(side: string, stamps: DateTime[]) {
  const [header, ...rows] = original(`${side}/profiles.csv`).trim().split("\n");
  const lines = stamps.map((time) => rows[time.hour].replace(/^\d+/, time.toISO()));
  return [header.replace("period", "time"), ...lines].join("\n");
}

/** six-bus from 2026-10-24 in Berlin, with hourly profiles for so many hours. Its day 2 has 25. */
export function datedSixBus(hours: number, terms = {}, edits = {}) {
  const stamps = times("2026-10-24", hours);
  return sixBusIn(
    { firstDay: "2026-10-24", timeZone: ZONE, ...terms },
    { "gas/profiles.csv": stamped("gas", stamps), "power/profiles.csv": stamped("power", stamps), ...edits },
  );
}
