/** A case in memory, as text: the form in which a scenario changes it, and in which it travels to a worker. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stringify } from "yaml";
import * as z from "zod";
import { contractPath } from "../../lib/case/contract.js";
import { Half, type HalfFormat } from "../../lib/case/half.js";
import { SIDES } from "../../lib/results/tables.js";
import type { Field } from "../../lib/tables/fields.js";
import type { Columns } from "../../lib/tables/header.js";
import { type DecimalMark, readings } from "../../lib/tables/numerals.js";
import { Problems } from "../../lib/tables/problems.js";
import { formatCsv } from "../../lib/tables/write.js";
import { POWER_HALF } from "../../services/eno/case/read.js";
import { GAS_HALF } from "../../services/gno/case/read.js";
import type { Variants } from "../case/check.js";
import { asKeys, type Keys, readTree, type Tree, valueAt, withValue } from "./tree.js";

const tree: z.ZodType<Tree> = z.lazy(() => z.union([z.string(), z.array(tree), keys]));
const keys: z.ZodType<Keys> = z.record(z.string(), tree);

const table = z.object({
  /** It becomes a file's name. */
  name: z.string().regex(/^\w+$/),
  /** The column by which a row is found. */
  key: z.string(),
  columns: z.array(z.object({ name: z.string(), numeric: z.boolean(), optional: z.boolean() })),
  rows: z.array(z.array(z.string())),
});

/** `variant` holds what the chosen variant changes, which the tables hold already. */
const half = z.object({ settings: keys, variant: keys, tables: z.array(table) });

export const caseTextSchema = z.object({ contract: keys, gas: half, power: half });

export type TableText = z.output<typeof table>;
export type HalfText = z.output<typeof half>;
export type CaseText = z.output<typeof caseTextSchema>;

/** A number with a decimal point and no grouping. Other text stays as it is. */
export function plainNumber(text: string, mark: DecimalMark | undefined): string {
  const values = readings(text, mark);
  return values.length === 1 && values[0] !== Number(text) ? String(values[0]) : text;
}

/** Keeps the text of every table that the case's own reader opens, in whatever kind of file. */
class TranscribedHalf<Key extends string> extends Half<Key> {
  readonly transcripts = new Map<string, TableText>();

  override table<C extends Columns>(name: string, columns: C, key = "id") {
    const fields = Object.entries(columns);
    const asText = fields.map(([column, field]): [string, Field<string>] => [
      column,
      {
        ...field,
        read: (text, _, mark) => (field.numeric ? plainNumber(text, mark) : text.normalize("NFC")),
      },
    ]);
    const { rows } = super.table(name, Object.fromEntries(asText), key);
    this.transcripts.set(name, {
      name,
      key,
      columns: fields.map(([name, { numeric = false, optional = false }]) => ({ name, numeric, optional })),
      rows: rows.map(({ values }) => fields.map(([column]) => values[column])),
    });
    return super.table(name, columns, key);
  }
}

/** Reads a case that has passed its checks, with its variants applied. */
export function readCaseText(folder: string, { gasVariant, powerVariant }: Variants): CaseText {
  return {
    contract: readTree(contractPath(folder, "gas")),
    gas: readHalfText(GAS_HALF, folder, gasVariant),
    power: readHalfText(POWER_HALF, folder, powerVariant),
  };
}

function readHalfText<Key extends string>(
  format: HalfFormat<unknown, Key>,
  folder: string,
  variant: string | undefined,
): HalfText {
  const half = new TranscribedHalf(format, folder, new Problems());
  half.choose(variant);
  format.build(half);
  half.problems.throwIfAny();
  const settings = readTree(join(folder, format.side, "settings.yaml"));
  return {
    // The variant keeps its name, by which a run asks for it.
    settings: withValue(settings, ["variants"], variant === undefined ? {} : { [variant]: {} }),
    variant: variant === undefined ? {} : asKeys(valueAt(settings, "variants", variant)),
    tables: [...half.transcripts.values()],
  };
}

/** Writes a case into a scratch folder, in place of the one that it held. */
export function writeCaseText(folder: string, text: CaseText): void {
  for (const side of SIDES) {
    rmSync(join(folder, side), { recursive: true, force: true });
    mkdirSync(join(folder, side), { recursive: true });
    writeFileSync(join(folder, side, "settings.yaml"), stringify(text[side].settings));
    for (const table of text[side].tables.filter(({ rows }) => rows.length > 0))
      writeFileSync(join(folder, side, `${table.name}.csv`), csvOf(table));
  }
  writeFileSync(join(folder, "contract.yaml"), stringify(text.contract));
}

function csvOf({ columns, rows }: TableText): string {
  const used = [...columns.keys()].filter((at) => !columns[at].optional || rows.some((cells) => cells[at]));
  return formatCsv(
    used.map((at) => columns[at].name),
    rows.map((cells) => used.map((at) => cells[at])),
  );
}

/** A new folder for `writeCaseText`, and what removes it. */
export function scratchFolder(): { folder: string; remove(): void } {
  const folder = mkdtempSync(join(tmpdir(), "gridpipe-scenario-"));
  return { folder, remove: () => rmSync(folder, { recursive: true, force: true }) };
}

/** Lends a case as a folder, to work that ends before it returns. */
export function withCaseText<T>(text: CaseText, use: (folder: string) => T): T {
  const { folder, remove } = scratchFolder();
  try {
    writeCaseText(folder, text);
    return use(folder);
  } finally {
    remove();
  }
}
