import { number } from "../tables/fields.js";
import { isUnread } from "../tables/header.js";
import { looseName, quote, suggest } from "../tables/names.js";
import type { Row, Table } from "../tables/table.js";
import type { Half } from "./half.js";
import type { Profile } from "./types.js";

interface Column {
  title: string;
  profile: Profile;
  /** The first period, from 0, with a negative multiplier, or -1. */
  firstNegative: number;
}

type Naming<Key extends string> = Row<Record<NoInfer<Key>, string>>;

/** A half's `profiles.csv`: `period`, then a column of multipliers for each profile. */
export class ProfileTable {
  readonly #table: Table<Record<string, number>>;
  readonly #byTitle = new Map<string, Column>();
  /** Two titles that differ only in case or spacing answer to their exact names alone. */
  readonly #byLooseTitle = new Map<string, Column | undefined>();

  constructor(half: Half) {
    const titles = half
      .titles("profiles", ["period"])
      .filter((title) => !isUnread(title) && looseName(title) !== "period");
    const columns = Object.fromEntries(titles.map((title) => [title, number()]));
    this.#table = half.table("profiles", { period: number({ min: 1, whole: true }), ...columns }, "period");
    const { rows } = this.#table;
    rows.sort((a, b) => a.values.period - b.values.period);
    checkPeriods(rows, half.contract.periodsPerDay);
    for (const title of rows.length > 0 ? titles : []) {
      const profile = rows.map(({ values }) => values[title]);
      const column = { title, profile, firstNegative: profile.findIndex((value) => value < 0) };
      const loose = looseName(title);
      this.#byTitle.set(title.normalize("NFC"), column);
      this.#byLooseTitle.set(loose, this.#byLooseTitle.has(loose) ? undefined : column);
    }
  }

  /** The profile that a row names under `key`. With no name it is constant. */
  signed<Key extends string>(row: Naming<Key>, key: Key): Profile {
    return this.#find(row, key)?.profile ?? [1];
  }

  /** As `signed`, for a quantity that cannot be negative. */
  nonNegative<Key extends string>(row: Naming<Key>, key: Key, constant = 1): Profile {
    const column = this.#find(row, key);
    if (column && column.firstNegative >= 0) {
      const cause = `The multiplier ${column.profile[column.firstNegative]} is negative, which only a power load allows.`;
      this.#table.rows[column.firstNegative].report(column.title, cause, "Write 0 or more.");
    }
    return column?.profile ?? [constant];
  }

  #find<Key extends string>(row: Naming<Key>, key: Key): Column | undefined {
    const name = row.values[key];
    if (name === "") return undefined;
    const column = this.#byTitle.get(name) ?? this.#byLooseTitle.get(looseName(name));
    if (!column && !this.#table.broken) {
      row.report(key, `profiles.csv has no profile ${quote(name)}.`, () =>
        suggest(name, this.#byTitle.keys(), "Add it there, or leave this cell empty for a constant."),
      );
    }
    return column;
  }
}

/** Periods count from 1 with no gap, and fill whole days or repeat evenly within one. */
function checkPeriods(rows: Row<Record<string, number>>[], periodsPerDay: number): void {
  if (rows.some(({ values }) => Number.isNaN(values.period))) return;
  let previous = 0;
  for (const row of rows) {
    const { period } = row.values;
    if (period === previous)
      row.report(
        "period",
        `Period ${period} appears twice.`,
        "Keep counting through later days: 25 follows 24.",
      );
    else if (period > previous + 1)
      row.report("period", `Period ${previous + 1} is missing.`, "Number the rows 1, 2, 3 and so on.");
    previous = period;
  }
  if (previous % periodsPerDay > 0 && periodsPerDay % previous > 0) {
    const cause = `The profiles end at period ${previous}, part of the way through a day of ${periodsPerDay}.`;
    rows[rows.length - 1].report("period", cause, "Give whole days.");
  }
}
