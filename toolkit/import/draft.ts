import type { CouplingUnit, Injection, Profile } from "../../lib/case/types.js";
import type { Place } from "../../lib/tables/problems.js";
import type { Calendar } from "../../lib/time/period.js";

export type Cell = string | number | undefined;

/** A row of a case's table, by column. Its origin lets a failed check point at the user's own file. */
export interface Row {
  at: Place;
  cells: Record<string, Cell>;
}

/** A cell that has another value for a time. Times are minutes from the start of day 1, whatever the periods become. */
export interface DraftChange {
  at: Place;
  table: string;
  id: string;
  column: string;
  value: number;
  from: number;
  to?: number;
}

/** One operator's files, before they are written. */
export class DraftHalf {
  readonly tables = new Map<string, Row[]>();
  readonly profiles = new Map<string, Profile>();
  readonly changes: DraftChange[] = [];
  /** The contract's units, as far as this half knows them. */
  contractUnits: (Omit<CouplingUnit, "price"> & { price?: number })[] = [];
  /** The contract's injections, for a half that was a case already. */
  contractInjections?: Injection[];
  /** Ids of generators or deliveries that the source has, but out of service. */
  readonly outOfService = new Set<string>();
  /** Ids of the loads that a profile for all loads leaves alone. */
  readonly steadyLoads = new Set<string>();
  /** Left out by a source that describes a single moment. */
  periodsPerDay?: number;
  /** The other terms of the contract, where the source gives them. */
  calendar: Omit<Calendar, "periodsPerDay"> = {};
  currency?: string;
  gasUnit?: string;
  /** The `settings.yaml` of a half that was a case already, which is kept as written. */
  settingsText?: string;
  /** The gas, in `gasUnit` per hour, that one J/s of a GasPowerModels heat rate stands for. */
  gasPerWatt?: number;

  constructor(
    readonly name: string,
    readonly file: string,
    readonly settings: Record<string, unknown> = {},
  ) {}

  rows(table: string): Row[] {
    const rows = this.tables.get(table) ?? [];
    this.tables.set(table, rows);
    return rows;
  }

  add(table: string, at: Place, cells: Row["cells"]): void {
    this.rows(table).push({ at, cells });
  }

  byId(table: string): Map<string, Row> {
    return new Map(this.rows(table).map((row) => [String(row.cells.id), row]));
  }

  remove(table: string, unwanted: (cells: Row["cells"]) => boolean): void {
    this.tables.set(
      table,
      this.rows(table).filter((row) => !unwanted(row.cells)),
    );
  }

  /** Adds a profile under a plain name, near `hint`, that no other has. Returns the name. */
  addProfile(hint: string, multipliers: Profile): string {
    const stem = hint.toLowerCase().replace(/[^a-z0-9]+/g, "_");
    let name = stem;
    for (let copy = 2; this.profiles.has(name); copy++) name = `${stem}_${copy}`;
    this.profiles.set(name, multipliers);
    return name;
  }
}

export interface Draft extends Calendar {
  name: string;
  currency?: string;
  gasUnit: string;
  units: CouplingUnit[];
  gas?: DraftHalf;
  power?: DraftHalf;
}
