import { existsSync } from "node:fs";
import { join } from "node:path";
import { couplingsOf } from "../../lib/case/couplings.js";
import { Half, type HalfFormat } from "../../lib/case/half.js";
import { ProfileTable } from "../../lib/case/profile-table.js";
import type { Side } from "../../lib/case/types.js";
import { MAX_YAML_BYTES } from "../../lib/case/yaml.js";
import { Problems } from "../../lib/tables/problems.js";
import { readText } from "../../lib/tables/text.js";
import { POWER_HALF } from "../../services/eno/case/read.js";
import { GAS_HALF } from "../../services/gno/case/read.js";
import { CASE_TABLES } from "./case-tables.js";
import { type Cell, DraftHalf } from "./draft.js";
import type { Notes } from "./notes.js";

/** One half of an existing case, to be joined to another or given new profiles. */
export function readCaseHalf(folder: string, side: Side, notes: Notes): DraftHalf {
  const problems = new Problems();
  const format: HalfFormat<unknown, string> = side === "gas" ? GAS_HALF : POWER_HALF;
  const open = new Half(format, folder, problems);
  format.build(open);
  problems.throwIfAny();

  const { name, periodsPerDay, gasUnit, units, injections, currency, ...calendar } = open.contract;
  const half = new DraftHalf(name, join(folder, side));
  half.settingsText = readText(join(half.file, "settings.yaml"), MAX_YAML_BYTES);
  half.calendar = calendar;
  half.currency = currency;
  half.gasUnit = gasUnit;
  half.contractUnits = units;
  half.contractInjections = injections?.map(({ prices, ...terms }) => terms);

  for (const [table, columns] of Object.entries(CASE_TABLES[side])) {
    const { file, rows } = open.table(table, columns, Object.keys(columns)[0]);
    for (const { line, values } of rows.toSorted((a, b) => a.line - b.line)) {
      const cells = Object.entries(values).map(([key, value]) => [
        key,
        typeof value === "boolean" ? Number(value) : (value as Cell),
      ]);
      half.add(table, { file, row: line }, Object.fromEntries(cells));
    }
  }

  for (const [title, profile] of new ProfileTable(open).all()) half.profiles.set(title, profile);
  if (periodsPerDay > 1 || half.profiles.size > 0) half.periodsPerDay = periodsPerDay;

  notes.ignored("Comments in the case's tables, and any other files in its folder.");
  if (existsSync(join(half.file, "changes.csv")))
    notes.warn(
      `The outages and deratings of ${side}/changes.csv are left out. Copy it into the new case to keep them.`,
    );
  if (couplingsOf(open.contract).some(({ prices }) => prices))
    notes.warn(
      "The lists of prices in contract.yaml are left out. Copy them into the new contract to keep them.",
    );
  if (open.variants.size > 0)
    notes.assumed("The case's variants are kept as written, and apply to the new tables.");
  return half;
}
