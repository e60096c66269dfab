import { refuse } from "../../../lib/errors.js";
import { range } from "../../../lib/numbers.js";
import type { Place } from "../../../lib/tables/problems.js";

/** A value for each period, or just one that holds in all. */
export type Series = number[];

/** One column of a time series file, with the row that each period came from. */
export interface SeriesColumn {
  file: string;
  rows: number[];
  values: Series;
}

type Numeric<V> = { [K in keyof V]: V[K] extends number ? K : never }[keyof V] & string;

/** One component: its row, and its columns in the time series files. */
export class Item<V extends { name: string }> {
  readonly series = new Map<string, SeriesColumn>();

  constructor(
    readonly at: Place,
    readonly values: V,
  ) {}

  get name(): string {
    return this.values.name;
  }

  /** A time series takes the place of the row's own value. */
  over(attribute: Numeric<V>): Series {
    return this.series.get(attribute)?.values ?? [this.values[attribute] as number];
  }

  /** Blames the first of `attributes` that has a time series, or else the first. */
  refuse(attributes: (keyof V & string)[], cause: string, fix: string, period = 0): never {
    const column = attributes.map((attribute) => this.series.get(attribute)).find(Boolean);
    const place = column
      ? { file: column.file, row: column.rows[period], column: this.name }
      : { ...this.at, column: attributes[0] };
    refuse(place, cause, fix);
  }
}

/** Applies `compute` period by period. */
export function combine(all: Series[], compute: (...values: number[]) => number): Series {
  const length = Math.max(...all.map((series) => series.length));
  return range(length).map((t) => compute(...all.map((series) => series[t % series.length])));
}

export const highest = (series: Series) => series.reduce((most, value) => Math.max(most, value), -Infinity);
export const lowest = (series: Series) => series.reduce((least, value) => Math.min(least, value), Infinity);
export const varies = (series: Series) => series.some((value) => value !== series[0]);
