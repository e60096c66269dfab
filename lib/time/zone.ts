/**
 * Instants and what clocks show at them. An instant is milliseconds since 1970 in UTC. A wall time is a clock's
 * reading, held as the instant at which a clock in UTC reads the same.
 */
import { createRequire } from "node:module";
import type * as Luxon from "luxon";
import { DAY, MINUTE } from "./period.js";

const require = createRequire(import.meta.url);

/** Loaded on first use, so that an undated case never pays for it. */
function zones(): typeof Luxon.IANAZone {
  return (require("luxon") as typeof Luxon).IANAZone;
}

export function isTimeZone(name: string): boolean {
  // Only some versions of Node take a bare offset for a zone.
  return /^[a-z]/i.test(name) && zones().isValidZone(name);
}

const midnightOffsets = new Map<string, number>();

/** How far the zone's clocks are ahead of UTC. A look-up is slow, so a day with no clock change needs only its ends. */
export function offsetAt(instant: number, zone = "UTC"): number {
  if (zone === "UTC") return 0;
  const lookUp = (at: number) => zones().create(zone).offset(at) * MINUTE;
  const [before, after] = [0, 1].map((next) => {
    const day = Math.floor(instant / DAY) + next;
    const offset = midnightOffsets.get(`${zone} ${day}`) ?? lookUp(day * DAY);
    midnightOffsets.set(`${zone} ${day}`, offset);
    return offset;
  });
  return before === after ? before : lookUp(instant);
}

export function wallTimeAt(instant: number, zone?: string): number {
  return instant + offsetAt(instant, zone);
}

/** When the clocks show `wall`, in order: never in the hour that they skip, and twice in the one that they repeat. */
export function instantsAt(wall: number, zone?: string): number[] {
  const offsets = new Set([offsetAt(wall - DAY, zone), offsetAt(wall + DAY, zone)]);
  return [...offsets].map((offset) => wall - offset).filter((instant) => wallTimeAt(instant, zone) === wall);
}

/** The first time that the clocks show `wall`. A time that they skip is read as if they had not yet changed. */
export function firstInstantAt(wall: number, zone?: string): number {
  return instantsAt(wall, zone)[0] ?? wall - offsetAt(wall - DAY, zone);
}

/** ISO 8601 with the zone's offset: `2026-10-25T02:00:00+01:00`. */
export function isoTime(instant: number, zone?: string): string {
  const offset = offsetAt(instant, zone);
  const size = new Date(Math.abs(offset)).toISOString().slice(11, 16);
  return `${new Date(instant + offset).toISOString().slice(0, 19)}${offset < 0 ? "-" : "+"}${size}`;
}

/** For messages: `2026-10-25 14:00`, with the offset only where the clocks show that time twice. */
export function plainTime(instant: number, zone?: string): string {
  const iso = isoTime(instant, zone);
  const twice = instantsAt(wallTimeAt(instant, zone), zone).length > 1;
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)}${twice ? iso.slice(19) : ""}`;
}
