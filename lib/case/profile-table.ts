import { basename } from "node:path";
import { number } from "../tables/fields.js";
import { isUnread } from "../tables/header.js";
import { looseName, quote, suggest } from "../tables/names.js";
import type { Row, Table } from "../tables/table.js";
import { isDated } from "../time/days.js";
import type { Calendar } from "../time/period.js";
import { datedProfile, resample } from "../time/resample.js";
import { readSeries } from "../time/series.js";
import type { Half } from "./half.js";
import { checkSeriesFits, numberedRowsAre, type ProfileRow, stampText, timeCells } from "./profile-rows.js";
import { hasTimes } from "./profile-sheet.js";
import type { Profile } from "./types.js";

interface Column {
  title: string;
  profile: Profile;
  /** The first row with a negative multiplier. */
  negative?: ProfileRow;
}

type Naming<Key extends string> = Row<Record<NoInfer<Key>, string>>;

/** A half's `profiles.csv`: `period` or `time`, then a column of multipliers for each profile. */
export class ProfileTable {
  readonly #table: Table<ProfileRow["values"]>;
  readonly #byTitle = new Map<string, Column>();
  /** Two titles that differ only in case or spacing answer to their exact names alone. */
  readonly #byLooseTitle = new Map<string, Column | undefined>();

  constructor(half: Half) {
    const header = half.titles("profiles", ["period"]);
    const key = hasTimes(header) ? "time" : "period";
    const titles = header.filter((title) => !isUnread(title) && looseName(title) !== key);
    const columns = {
      [key]: key === "time" ? stampText : number({ min: 1, whole: true }),
      ...Object.fromEntries(titles.map((title) => [title, number()])),
    };
    this.#table = half.table("profiles", columns, key);
    const { rows } = this.#table;
    if (rows.length === 0) return;
    const profileOf = (key === "time" ? byTime : byNumber)(rows, half.contract);
    for (const title of titles) {
      const profile = profileOf(rows.map(({ values }) => Number(values[title])));
      const column = { title, profile, negative: rows.find(({ values }) => Number(values[title]) < 0) };
      const loose = looseName(title);
      this.#byTitle.set(title.normalize("NFC"), column);
      this.#byLooseTitle.set(loose, this.#byLooseTitle.has(loose) ? undefined : column);
    }
  }

  /** Every profile, by its title. */
  all(): Map<string, Profile> {
    return new Map([...this.#byTitle.values()].map(({ title, profile }) => [title, profile]));
  }

  /** The profile that a row names under `key`. With no name it is constant. */
  signed<Key extends string>(row: Naming<Key>, key: Key): Profile {
    return this.#find(row, key)?.profile ?? [1];
  }

  /** As `signed`, for a quantity that cannot be negative. */
  nonNegative<Key extends string>(row: Naming<Key>, key: Key, constant = 1): Profile {
    const column = this.#find(row, key);
    if (column?.negative) {
      const cause = `The multiplier ${column.negative.values[column.title]} is negative, which only a power load allows.`;
      column.negative.report(column.title, cause, "Write 0 or more.");
    }
    return column?.profile ?? [constant];
  }

  #find<Key extends string>(row: Naming<Key>, key: Key): Column | undefined {
    const name = row.values[key];
    if (name === "") return undefined;
    const column = this.#byTitle.get(name) ?? this.#byLooseTitle.get(looseName(name));
    if (!column && !this.#table.broken) {
      row.report(key, `${basename(this.#table.file)} has no profile ${quote(name)}.`, () =>
        suggest(name, this.#byTitle.keys(), "Add it there, or leave this cell empty for a constant."),
      );
    }
    return column;
  }
}

/** Turns a column, in the order of the rows, into a profile. */
type ProfileOf = (column: number[]) => Profile;

const UNREAD: ProfileOf = () => [NaN];

function byTime(rows: ProfileRow[], calendar: Calendar): ProfileOf {
  if (!isDated(calendar)) {
    if (!Number.isNaN(calendar.periodsPerDay))
      rows[0].report(
        "time",
        "The rows have time stamps, but the case has no dates.",
        "Add firstDay and timeZone to contract.yaml, or number the rows under period.",
      );
    return UNREAD;
  }
  const series = readSeries(timeCells(rows), calendar);
  const fix =
    "Stamp each row with the start of its span, and give whole days from the contract's firstDay on.";
  if (!series || !checkSeriesFits(rows, series, calendar, fix)) return UNREAD;
  return (column) => resample(series, calendar, column);
}

/** Sorts the rows. Periods count from 1 with no gap. */
function byNumber(rows: ProfileRow[], calendar: Calendar): ProfileOf {
  rows.sort((a, b) => Number(a.values.period) - Number(b.values.period));
  if (rows.some(({ values }) => Number.isNaN(values.period))) return (column) => column;
  let previous = 0;
  for (const row of rows) {
    const period = Number(row.values.period);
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
  const kind = numberedRowsAre(previous, calendar);
  if (kind === "uneven") {
    const cause = `The profiles end at period ${previous}, part of the way through a day of ${calendar.periodsPerDay}.`;
    rows[rows.length - 1].report("period", cause, "Give whole days.");
  }
  return (column) => (kind === "dated" ? datedProfile(column) : column);
}
