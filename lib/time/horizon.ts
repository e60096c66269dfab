import type { Profile } from "../case/types.js";
import { InputError } from "../errors.js";
import { range, total } from "../numbers.js";
import { instantAfter, isDated, periodsBefore, periodsByClock } from "./days.js";
import { type Calendar, HOUR, periodHoursOf, periodLengthOf } from "./period.js";

export { type Calendar, periodHoursOf };

/** The periods that are planned at once: a day, and then any look-ahead. It is plain data, so it crosses threads. */
export interface Horizon {
  /** 0, 1, ... */
  periods: number[];
  /** The length of every period. */
  periodHours: number;
  /** This many of the first periods are the day. Results, totals and the state handed on cover only those. */
  dayPeriods: number;
  /** How many periods of the run come before the first. */
  elapsed: number;
  /** Each period's place, from 0, in a day with no clock change. Tariffs go by it. */
  clock: number[];
  /** The instant at which the first period starts. Only a dated case has one. */
  start?: number;
  /** In a dated case, how many periods the clock has moved on at each one. Numbered profiles go by it. */
  elapsedByClock?: number[];
}

/** Which day of a run is meant. */
export interface DayOfRun {
  /** From 1. */
  day: number;
  /** `lookAhead` is in hours. Left out, the horizon is the day alone. */
  settings?: { lookAhead?: number };
  /** Takes the place of the horizon that the contract gives that day. */
  horizon?: Horizon;
}

/** A look-ahead of so many hours, rounded up to whole periods. */
export function lookAheadPeriods(calendar: Calendar, hours = 0): number {
  return Math.ceil(snapped(hours / periodHoursOf(calendar)));
}

export function horizonOf(calendar: Calendar, { day, settings, horizon }: DayOfRun): Horizon {
  if (horizon) return horizon;
  const elapsed = periodsBefore(calendar, day);
  const dayPeriods = periodsBefore(calendar, day + 1) - elapsed;
  const periods = range(dayPeriods + lookAheadPeriods(calendar, settings?.lookAhead));
  const span = { periods, periodHours: periodHoursOf(calendar), dayPeriods, elapsed };
  if (!isDated(calendar)) return { ...span, clock: periods.map((t) => t % dayPeriods) };
  const start = instantAfter(calendar, elapsed);
  const elapsedByClock = periods.map((t) => periodsByClock(calendar, start + t * periodLengthOf(calendar)));
  return {
    ...span,
    start,
    elapsedByClock,
    clock: elapsedByClock.map((count) => count % calendar.periodsPerDay),
  };
}

/** The instant at which period `t` starts, in milliseconds since 1970. An undated case has none. */
export function periodStart({ start, periodHours }: Horizon, t: number): number | undefined {
  return start === undefined ? undefined : start + Math.round(t * periodHours * HOUR);
}

/** The same day with no look-ahead, or `undefined` where it has none. */
export function withoutLookAhead<Day extends DayOfRun>(calendar: Calendar, day: Day): Day | undefined {
  const whole = horizonOf(calendar, day);
  if (whole.periods.length === whole.dayPeriods) return undefined;
  const horizon = {
    ...whole,
    periods: withinDay(whole, whole.periods),
    clock: withinDay(whole, whole.clock),
  };
  return { ...day, horizon };
}

/** For each period, the one of the day before's horizon at the same time of day, or -1 where the clocks skipped it. */
export function periodsDayBefore(calendar: Calendar, day: DayOfRun): number[] {
  const { periods, elapsedByClock } = horizonOf(calendar, day);
  if (!elapsedByClock || day.day === 1) return periods;
  const { elapsedByClock: before = [] } = horizonOf(calendar, { day: day.day - 1, settings: day.settings });
  return elapsedByClock.map((count) => before.indexOf(count - calendar.periodsPerDay));
}

/** A profile's multiplier in period `t`. A numbered profile repeats when it runs out, and a dated one must not run out. */
export function profileAt({ elapsed, elapsedByClock }: Horizon, profile: Profile, t: number): number {
  if (profile.startsAfter === undefined)
    return profile[(elapsedByClock?.[t] ?? elapsed + t) % profile.length];
  const multiplier = profile[elapsed + t - profile.startsAfter];
  if (multiplier !== undefined) return multiplier;
  throw new InputError(`profiles.csv does not cover period ${elapsed + t + 1} of the run. Add rows for it.`);
}

/** The day's part of a list that has an entry for each period. */
export function withinDay<T>({ dayPeriods }: Horizon, byPeriod: T[]): T[] {
  return byPeriod.slice(0, dayPeriods);
}

/** What a rate comes to over the day: MWh from MW, gas from gas per hour, money from money per hour. */
export function dayTotal(horizon: Horizon, rates: number[]): number {
  return horizon.periodHours * total(withinDay(horizon, rates));
}

/** What a rate is worth over the day, at each period's price. Each price multiplies a total, as a single one would. */
export function dayValue(horizon: Horizon, rates: number[], priceIn: (t: number) => number): number {
  const prices = withinDay(horizon, horizon.periods).map(priceIn);
  const ratesAt = (price: number) => rates.map((rate, t) => (prices[t] === price ? rate : 0));
  return total([...new Set(prices)].map((price) => price * dayTotal(horizon, ratesAt(price))));
}

export function periodsIn({ periodHours }: Horizon, hours: number): number {
  return snapped(hours / periodHours);
}

export function hoursIn({ periodHours }: Horizon, periods: number): number {
  return snapped(periods * periodHours);
}

/** A twelfth of an hour is no exact float, and a rule of whole hours must not turn on its rounding. */
function snapped(value: number): number {
  return Math.abs(value - Math.round(value)) < 1e-9 ? Math.round(value) : value;
}
