import type { Profile } from "../case/types.js";
import { range } from "../numbers.js";
import { type DatedCalendar, dayBegins, instantAfter } from "./days.js";
import { MAX_DAYS, periodLengthOf } from "./period.js";
import type { Series } from "./series.js";

/** The periods of a run from `from` up to `to`, counted from 0. */
export interface Span {
  from: number;
  to: number;
}

/** The periods of a run that lie wholly within a series. */
export function spanOf({ edges }: Series, calendar: DatedCalendar): Span {
  const periodsTo = (instant: number) => (instant - instantAfter(calendar, 0)) / periodLengthOf(calendar);
  const from = Math.max(0, Math.ceil(periodsTo(edges[0])));
  const to = Math.min(
    Math.floor(periodsTo(edges[edges.length - 1])),
    periodsTo(dayBegins(calendar, MAX_DAYS + 3)),
  );
  return { from, to: Math.max(from, to) };
}

/** Each period's mean of a column, by time. So a finer series is averaged, and a coarser one is held. */
export function resample(series: Series, calendar: DatedCalendar, column: number[]): Profile {
  const { rows, edges } = series;
  const { from, to } = spanOf(series, calendar);
  const [origin, length] = [instantAfter(calendar, from), periodLengthOf(calendar)];
  let first = 0;
  const means = range(to - from).map((t) => {
    const [start, end] = [origin + t * length, origin + (t + 1) * length];
    while (edges[first + 1] <= start) first++;
    // Summed as differences, so that the mean of equal values is that value to the bit.
    const base = column[rows[first]];
    let mean = base;
    for (let i = first + 1; edges[i] < end; i++) {
      mean += ((column[rows[i]] - base) * (Math.min(end, edges[i + 1]) - edges[i])) / length;
    }
    return mean;
  });
  return datedProfile(means, from);
}

export function datedProfile(multipliers: number[], startsAfter = 0): Profile {
  return Object.assign(multipliers, { startsAfter });
}
