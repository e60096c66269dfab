/** How far a half's profiles reach. */
import type { Contract, Profile, Side } from "../case/types.js";
import { InputError } from "../errors.js";
import { counted } from "../words.js";
import { type DatedCalendar, dateOf, daysFilled, instantAfter, isDated, periodsBefore } from "./days.js";
import { lookAheadPeriods } from "./horizon.js";
import type { Calendar } from "./period.js";
import type { Span } from "./resample.js";
import { plainTime } from "./zone.js";

type Half = { contract: Contract };

/** The days of a run. Left out, `firstDay` is 1. */
interface Days {
  firstDay?: number;
  days?: number;
  lookAhead?: number;
}

export function isProfile(key: string, value: unknown): value is Profile {
  return Array.isArray(value) && /profile$/i.test(key);
}

/** Every profile that a row of a half names, constants too. */
export function profilesIn(value: unknown, key = ""): Profile[] {
  if (isProfile(key, value)) return [value];
  if (typeof value !== "object" || value === null) return [];
  if (Array.isArray(value) && typeof value[0] !== "object") return [];
  return Object.entries(value).flatMap(([name, each]) => profilesIn(each, name));
}

/** The periods that a half's profiles give, which all come from one table. A half of constants has none. */
export function coverageOf(half: Half): (Span & { dated: boolean }) | undefined {
  const profile = profilesIn(half).find(({ length, startsAfter }) => length > 1 || startsAfter !== undefined);
  const from = profile?.startsAfter ?? 0;
  return profile && { from, to: from + profile.length, dated: profile.startsAfter !== undefined };
}

/** The first and the last whole day in a span. `last` is the lower where there is none. */
export function wholeDays(calendar: Calendar, { from, to }: Span): { first: number; last: number } {
  return { first: from === 0 ? 1 : daysFilled(calendar, from - 1) + 2, last: daysFilled(calendar, to) };
}

export function describeSpan(calendar: DatedCalendar, { from, to }: Span): string {
  const [start, end] = [from, to].map((periods) =>
    plainTime(instantAfter(calendar, periods), calendar.timeZone),
  );
  return `from ${start} to ${end}`;
}

/** Refuses days, or their look-ahead, that a half's dated profiles do not cover. `file` names those profiles. */
export function demandCovered(
  half: Half,
  { firstDay = 1, days = firstDay, lookAhead }: Days,
  file = "profiles.csv",
): void {
  const { contract } = half;
  if (!isDated(contract)) return;
  const span = coverageOf(half);
  if (!span?.dated) return;
  const end = periodsBefore(contract, days + 1);
  const needed = { from: periodsBefore(contract, firstDay), to: end + lookAheadPeriods(contract, lookAhead) };
  if (span.from <= needed.from && needed.to <= span.to) return;
  const early = span.from > needed.from;
  const day = early ? firstDay : Math.max(firstDay, Math.min(days, daysFilled(contract, span.to) + 1));
  const what = early || span.to < end ? "day" : "the look-ahead of day";
  const missing = early
    ? { ...needed, to: Math.min(span.from, needed.to) }
    : { ...needed, from: Math.max(span.to, needed.from) };
  const otherwise = early
    ? "change firstDay"
    : `ask for ${what === "day" ? "fewer days" : "less look-ahead"}`;
  throw new InputError([
    {
      file,
      cause: `The profiles run ${describeSpan(contract, span)}, and do not cover ${what} ${day} (${dateOf(contract, day)}).`,
      fix: `Add rows ${describeSpan(contract, missing)}, or ${otherwise}.`,
    },
  ]);
}

/** Says when a run outlasts a half's numbered profiles, and starts them again. */
export function wrapNote(side: Side, half: Half, { days = 1, lookAhead }: Days): string | undefined {
  const span = coverageOf(half);
  if (!span || span.dated) return undefined;
  const covered = Math.ceil(span.to / half.contract.periodsPerDay);
  if (covered > days || (covered === days && !lookAhead)) return undefined;
  const when = covered < days ? `on day ${covered + 1}` : `in the look-ahead of day ${days}`;
  return `${side}/profiles.csv covers ${counted(covered, "day")}, so it starts again ${when}.`;
}
