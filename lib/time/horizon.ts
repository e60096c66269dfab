import type { Contract, Profile } from "../case/types.js";
import { range, total } from "../numbers.js";

/** The terms of a contract that cut time into days and periods. */
export type Calendar = Pick<Contract, "periodsPerDay" | "periodMinutes">;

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
}

/** Which day of a run is meant. */
export interface DayOfRun {
  /** From 1. */
  day: number;
  /** Takes the place of the horizon that the contract gives that day. */
  horizon?: Horizon;
}

export function periodHoursOf({ periodMinutes = 60 }: Pick<Calendar, "periodMinutes">): number {
  return periodMinutes / 60;
}

export function horizonOf(calendar: Calendar, { day, horizon }: DayOfRun): Horizon {
  if (horizon) return horizon;
  const { periodsPerDay } = calendar;
  const periods = range(periodsPerDay);
  return {
    periods,
    periodHours: periodHoursOf(calendar),
    dayPeriods: periodsPerDay,
    elapsed: (day - 1) * periodsPerDay,
    clock: periods,
  };
}

/** A profile's multiplier in period `t`. A profile repeats when it runs out. */
export function profileAt({ elapsed }: Horizon, profile: Profile, t: number): number {
  return profile[(elapsed + t) % profile.length];
}

/** The day's part of a list that has an entry for each period. */
export function withinDay<T>({ dayPeriods }: Horizon, byPeriod: T[]): T[] {
  return byPeriod.slice(0, dayPeriods);
}

/** What a rate comes to over the day: MWh from MW, gas from gas per hour, money from money per hour. */
export function dayTotal(horizon: Horizon, rates: number[]): number {
  return horizon.periodHours * total(withinDay(horizon, rates));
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
