import type { Side } from "../../../lib/case/types.js";
import { refuse } from "../../../lib/errors.js";
import { type Field, nonNegative, number } from "../../../lib/tables/fields.js";
import { looseName, suggest } from "../../../lib/tables/names.js";
import { type Place, Problems } from "../../../lib/tables/problems.js";
import { readSheet } from "../../../lib/tables/sheet.js";
import { readTable } from "../../../lib/tables/table.js";

/** A column of hourly multipliers: for one load or renewable, or with no id for all of a side's loads. */
export interface ProfileColumn {
  at: Place & { column: string };
  side: Side;
  id?: string;
  multipliers: number[];
}

/** The titles in a profile table's header that name a profile. */
export function profileTitles(header: string[]): string[] {
  return header.filter((title) => /^[^#]/.test(title) && looseName(title) !== "period");
}

/** Reads the user's table of `period`, then `power`, `gas`, `power:ID` and `gas:ID` as wanted. */
export function readProfileTable(file: string): ProfileColumn[] {
  const sheet = readSheet(file, ["period", "power", "gas"]);
  const titles = profileTitles(sheet?.header.cells ?? []);
  if (!sheet?.rows.length || titles.length === 0) {
    refuse(
      { file },
      "The profile table has no multipliers.",
      "Give it the columns period, power and gas, and a row an hour.",
    );
  }
  const seen = new Set<string>();
  const columns = titles.map((column) => {
    const at = { file, row: sheet.header.line, column };
    const target = targetOf(at);
    const key = JSON.stringify(target);
    if (seen.has(key)) refuse(at, "The column appears twice.", "Remove one of them.");
    seen.add(key);
    return { at, ...target };
  });

  const problems = new Problems();
  const fields: Record<string, Field<number>> = {
    period: number({ min: 1, whole: true }),
    ...Object.fromEntries(titles.map((title) => [title, nonNegative])),
  };
  const { rows } = readTable(file, sheet, fields, problems, "period", () => undefined);
  problems.throwIfAny();
  rows.sort((a, b) => a.values.period - b.values.period);
  const stray = rows.find(({ values }, index) => values.period !== index + 1);
  stray?.report("period", "A period is missing or repeated here.", "Number the rows 1, 2, 3 and so on.");
  problems.throwIfAny();
  return columns.map((each) => ({ ...each, multipliers: rows.map(({ values }) => values[each.at.column]) }));
}

function targetOf(at: ProfileColumn["at"]): Pick<ProfileColumn, "side" | "id"> {
  const [prefix, id] = at.column.split(/:(.*)/s).map((part) => part.trim().normalize("NFC"));
  const side = looseName(prefix);
  if (side === "gas" || side === "power") return { side, id };
  const fix = "Name it power, gas, power:ID or gas:ID; or start its name with # to keep it as a note.";
  return refuse(at, "The table has no such column.", suggest(prefix, ["power", "gas"], fix));
}
