import { join } from "node:path";
import { refuse } from "../../../lib/errors.js";
import { total } from "../../../lib/numbers.js";
import { quote, suggest } from "../../../lib/tables/names.js";
import type { Place } from "../../../lib/tables/problems.js";
import { MAX_ROWS } from "../../../lib/tables/sheet.js";
import { datedProfile } from "../../../lib/time/resample.js";
import type { Cell, DraftHalf } from "../draft.js";
import { figure, type Notes } from "../notes.js";
import { type Attribute, type Attributes, BUSES } from "./attributes.js";
import { type Folder, find, type ItemOf } from "./folder.js";
import { highest, type Series, varies } from "./item.js";
import type { Snapshots } from "./snapshots.js";

type Sized<P extends string> = { name: string } & Record<
  `${P}_nom${"" | "_min" | "_max" | "_set" | "_opt"}`,
  number
> &
  Record<`${P}_nom_extendable`, boolean>;

/** An infinite capacity becomes this many times the loads' peaks. */
const AMPLE = 10;

/** A PyPSA network on its way into a power half. */
export class Network {
  readonly buses: Map<string, ItemOf<typeof BUSES>>;
  /** The names of the profiles, by their multipliers. */
  readonly #profiles = new Map<string, string>();

  constructor(
    readonly folder: Folder,
    readonly snapshots: Snapshots,
    readonly half: DraftHalf,
    readonly notes: Notes,
    /** Before PyPSA 1.0 a `p_set` in a component's own row served power flow, and was 0 by default. */
    private readonly isOld: boolean,
  ) {
    this.buses = new Map(folder.items("buses", BUSES).map((bus) => [bus.name, bus]));
    folder.problems.throwIfAny();
    if (this.buses.size === 0)
      refuse({ file: join(folder.path, "buses.csv") }, "There are no buses.", "Add a row for each.");
  }

  /** The active components of one kind, with their time series. */
  components<A extends Attributes>(list: string, attributes: A): ItemOf<A>[] {
    const { folder, notes } = this;
    const items = folder.items(list, attributes);
    folder.problems.throwIfAny();
    folder.addSeries(list, attributes, items, this.snapshots);
    const active = items.filter(({ name, at, values, series }) => {
      const cells = values as Record<string, unknown>;
      if (!cells.active) {
        notes.ignored(`Rows of ${list}.csv that are not active.`, name);
        if (list === "generators") this.half.outOfService.add(name);
        return false;
      }
      for (const column of ["bus", "bus0", "bus1"])
        if (cells[column]) cells[column] = this.#bus({ ...at, column }, String(cells[column]));
      if (this.isOld && list !== "loads" && "p_set" in cells) {
        if (cells.p_set)
          notes.warn(
            `The p_set in ${list}.csv is from before PyPSA 1.0, and does not fix the dispatch.`,
            name,
          );
        cells.p_set = NaN;
      }
      for (const [key, { unmodelled, fallback }] of Object.entries<Attribute<unknown>>(attributes)) {
        const given: unknown[] = unmodelled ? (series.get(key)?.values ?? [cells[key]]) : [];
        if (given.some((value) => !Object.is(value, fallback))) this.leftOut(`${key} of ${list}.csv`, name);
      }
      return true;
    });
    folder.problems.throwIfAny();
    return active;
  }

  #bus(at: Place, name: string): string {
    const bus = find(this.buses, name);
    if (!bus)
      this.folder.problems.add(at, `buses.csv has no bus ${quote(name)}.`, () =>
        suggest(name, this.buses.keys()),
      );
    return bus?.name ?? name;
  }

  leftOut(what: string, name?: string): void {
    this.notes.warn(`The model has no place for ${what}, so the cost may differ.`, name);
  }

  /** The nominal capacity. One that PyPSA would choose is fixed, at the optimum if the folder has it. */
  capacity<P extends "p" | "s" | "e">(
    list: string,
    p: P,
    { name, values }: { name: string; values: Sized<P> },
  ): number {
    const [own, min, max, set, optimum] = (["", "_min", "_max", "_set", "_opt"] as const).map(
      (suffix) => values[`${p}_nom${suffix}`] as number,
    );
    if (!values[`${p}_nom_extendable`]) return own;
    const [size, source] = !Number.isNaN(optimum)
      ? [Math.max(0, optimum), `${p}_nom_opt`]
      : !Number.isNaN(set)
        ? [set, `${p}_nom_set`]
        : [Math.min(Math.max(own, min), max), `${p}_nom, within its limits`];
    this.notes.warn(
      "This is an investment model. gridpipe builds nothing and counts no capital cost, so load may be shed.",
    );
    this.notes.warn(
      `Extendable rows of ${list}.csv are fixed at ${source}.`,
      `${name}: ${figure(size)} ${p === "e" ? "MWh" : "MW"}`,
    );
    return size;
  }

  /** A capacity for a column that must be finite: MW, or MWh over `hours`. The loads must have been added. */
  finite(size: number, name: string, hours = 1): number {
    if (size < Infinity) return size;
    const peaks = total(this.half.rows("loads").map(({ cells }) => Math.abs(Number(cells.demand))));
    const ample = AMPLE * Math.max(peaks, 1) * hours;
    this.notes.assumed(`An infinite capacity is ${figure(ample)}, far above the load.`, name);
    return ample;
  }

  /** For a column that cannot change over time. */
  mean(series: Series, what: string, name: string): number {
    if (!varies(series)) return series[0];
    this.notes.warn(`${what} cannot change over time here, so its mean is used.`, name);
    return total(series) / series.length;
  }

  /** A size, and the name of a profile that multiplies it into `series`. A constant needs none. */
  sizeAndProfile(hint: string, series: Series): [number, string] {
    if (!varies(series)) return [series[0], ""];
    const peak = highest(series.map(Math.abs));
    return [
      peak,
      this.profile(
        hint,
        series.map((value) => value / peak),
      ),
    ];
  }

  /** Equal profiles share a name. */
  profile(hint: string, multipliers: Series): string {
    const { ofPeriod, calendar } = this.snapshots;
    const key = multipliers.join();
    const known = this.#profiles.get(key);
    if (known) return known;
    const full = ofPeriod.map((_, t) => multipliers[t % multipliers.length]);
    const name = this.half.addProfile(hint.slice(0, 100), calendar.firstDay ? datedProfile(full) : full);
    this.#profiles.set(key, name);
    return name;
  }

  /** Adds a row. Where a cell is a series, the row has `usual` or else its first value, and changes give the rest. */
  add(
    table: string,
    { at }: { at: Place },
    cells: { id: string } & Record<string, Cell | Series>,
    usual: Record<string, number> = {},
  ): void {
    const minutes = this.snapshots.calendar.periodMinutes ?? 60;
    const row = Object.entries(cells).map(([column, series]) => {
      if (!Array.isArray(series)) return [column, series];
      const own = usual[column] ?? series[0];
      for (let from = 0, to = 1; from < series.length; from = to++) {
        while (series[to] === series[from]) to++;
        if (series[from] === own) continue;
        const end = to < series.length ? to * minutes : undefined;
        this.half.changes.push({
          at,
          table,
          id: cells.id,
          column,
          value: series[from],
          from: from * minutes,
          to: end,
        });
      }
      return [column, own];
    });
    if (this.half.changes.length > MAX_ROWS) {
      refuse(
        at,
        `Limits and costs change more often than the limit of ${MAX_ROWS} times.`,
        "Export fewer snapshots.",
      );
    }
    this.half.add(table, at, Object.fromEntries(row));
  }

  /** Two kinds of component may share a table, and names. Returns what the ids of the second kind start with. */
  prefixFor(table: string, noun: string, items: { name: string }[]): string {
    const taken = this.half.byId(table);
    let prefix = "";
    while (items.some(({ name }) => taken.has(prefix + name))) prefix += `${noun} `;
    if (prefix)
      this.notes.assumed(`Names recur in ${table}.csv, so the id of each ${noun} starts with "${prefix}".`);
    return prefix;
  }
}
