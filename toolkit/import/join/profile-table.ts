import { stampText } from "../../../lib/case/profile-rows.js";
import { hasTimes, readProfileSheet } from "../../../lib/case/profile-sheet.js";
import type { Profile, Side } from "../../../lib/case/types.js";
import { refuse } from "../../../lib/errors.js";
import { nonNegative, number } from "../../../lib/tables/fields.js";
import { isUnread } from "../../../lib/tables/header.js";
import { looseName, suggest } from "../../../lib/tables/names.js";
import { type Place, Problems } from "../../../lib/tables/problems.js";
import { readTable } from "../../../lib/tables/table.js";
import type { Calendar } from "../../../lib/time/period.js";
import type { Terms } from "../calendar.js";
import { Notes } from "../notes.js";
import { numberedPeriods, type Periods, stampedPeriods } from "./profile-periods.js";

/** A column of multipliers: for one load or renewable, or with no id for all of a side's loads. */
export interface ProfileColumn {
  at: Place & { column: string };
  side: Side;
  id?: string;
  multipliers: Profile;
}

/** The titles in a profile table's header that name a profile. */
export function profileTitles(header: string[]): string[] {
  return header.filter((title) => !isUnread(title) && looseName(title) !== "period");
}

/** @deprecated Use `readProfileColumns`. This takes hourly periods. */
export function readProfileTable(file: string): ProfileColumn[] {
  return readProfileColumns(file, {}, new Notes()).columns;
}

/** Reads the user's table of `period` or `time`, then `power`, `gas`, `power:ID` and `gas:ID` as wanted. */
export function readProfileColumns(
  file: string,
  terms: Terms,
  notes: Notes,
): { columns: ProfileColumn[]; calendar: Calendar } {
  const sheet = readProfileSheet(file, ["period", "power", "gas"]);
  const dated = hasTimes(sheet.header.cells);
  const titles = profileTitles(sheet.header.cells.slice(dated ? 1 : 0));
  if (sheet.rows.length === 0 || titles.length === 0) {
    refuse(
      { file },
      "The profile table has no multipliers.",
      "Give it the columns period or time, power and gas, and a row a period.",
    );
  }
  const seen = new Set<string>();
  const columns = titles.map((column) => {
    const cell = sheet.tab && `${sheet.tab.letters[sheet.header.cells.indexOf(column)]}${sheet.header.line}`;
    const at = { file, sheet: sheet.tab?.name, cell, row: sheet.header.line, column };
    const target = targetOf(at);
    const key = JSON.stringify(target);
    if (seen.has(key)) refuse(at, "The column appears twice.", "Remove one of them.");
    seen.add(key);
    return { at, ...target };
  });

  const problems = new Problems();
  const key = dated ? "time" : "period";
  const fields = {
    [key]: dated ? stampText : number({ min: 1, whole: true }),
    ...Object.fromEntries(titles.map((title) => [title, nonNegative])),
  };
  const { rows } = readTable(file, sheet, fields, problems, key, () => undefined);
  problems.throwIfAny();
  const periods = dated ? stampedPeriods(rows, terms, notes) : numberedPeriods(file, rows, terms, notes);
  problems.throwIfAny();
  const { calendar, profileOf } = periods as Periods;
  const valuesOf = (title: string) => rows.map(({ values }) => Number(values[title]));
  return {
    calendar,
    columns: columns.map((each) => ({ ...each, multipliers: profileOf(valuesOf(each.at.column)) })),
  };
}

function targetOf(at: ProfileColumn["at"]): Pick<ProfileColumn, "side" | "id"> {
  const [prefix, id] = at.column.split(/:(.*)/s).map((part) => part.trim().normalize("NFC"));
  const side = looseName(prefix);
  if (side === "gas" || side === "power") return { side, id };
  const fix = "Name it power, gas, power:ID or gas:ID; or start its name with # to keep it as a note.";
  return refuse(at, "The table has no such column.", suggest(prefix, ["power", "gas"], fix));
}
