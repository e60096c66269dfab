import { number } from "../tables/fields.js";
import { looseName, quote, suggest } from "../tables/names.js";
import type { Row, Table } from "../tables/table.js";
import type { Half } from "./half.js";
import type { Profile } from "./types.js";

/** A half's `profiles.csv`: `period`, then a column of multipliers for each profile. */
export class ProfileTable {
  readonly #table: Table<Record<string, number>>;
  readonly #profiles = new Map<string, Profile>();

  constructor(half: Half) {
    const titles = half.titles("profiles", ["period"]);
    const names = titles.filter(
      (title) => title !== "" && !title.startsWith("#") && looseName(title) !== "period",
    );
    const columns = Object.fromEntries(names.map((name) => [name, number()]));
    this.#table = half.table("profiles", { period: number({ min: 1, whole: true }), ...columns }, "period");
    this.#table.rows.sort((a, b) => a.values.period - b.values.period);
    checkPeriods(this.#table, half.contract.periodsPerDay);
    for (const name of this.#table.rows.length > 0 ? names : []) {
      this.#profiles.set(
        name.normalize("NFC"),
        this.#table.rows.map(({ values }) => values[name]),
      );
    }
  }

  /** The profile that a row names in `column`, or the constant `otherwise` where it names none. */
  named<Column extends string>(
    row: Row<Record<NoInfer<Column>, string>>,
    column: Column,
    otherwise = 1,
  ): Profile {
    const name = row.values[column];
    if (name === "") return [otherwise];
    const exact = this.#profiles.get(name);
    if (exact) return exact;
    const alike = [...this.#profiles].filter(([title]) => looseName(title) === looseName(name));
    if (alike.length === 1) return alike[0][1];
    if (!this.#table.broken) {
      row.report(
        column,
        `profiles.csv has no profile ${quote(name)}.`,
        suggest(name, this.#profiles.keys(), "Add it there, or leave this cell empty for a constant."),
      );
    }
    return [NaN];
  }

  /** As `named`, for a quantity that cannot be negative. */
  nonNegative<Column extends string>(
    row: Row<Record<NoInfer<Column>, string>>,
    column: Column,
    otherwise = 1,
  ): Profile {
    const profile = this.named(row, column, otherwise);
    const t = profile.findIndex((value) => value < 0);
    if (t >= 0) {
      const title = [...this.#profiles].find(([, each]) => each === profile)?.[0] ?? column;
      this.#table.rows[t].report(
        title,
        `The multiplier ${profile[t]} is negative, which only a power load allows.`,
        "Write 0 or more.",
      );
    }
    return profile;
  }
}

/** Periods count from 1 with no gap. */
function checkPeriods({ rows }: Table<Record<string, number>>, periodsPerDay: number): void {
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
    rows[rows.length - 1].report(
      "period",
      `The profiles end at period ${previous}, part of the way through a day of ${periodsPerDay}.`,
      "Give whole days.",
    );
  }
}
