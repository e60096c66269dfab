import { basename, join } from "node:path";
import { describeProblem } from "../errors.js";
import { codePage } from "../tables/fields.js";
import type { Columns } from "../tables/header.js";
import { compareIds, quote, suggest } from "../tables/names.js";
import { Problems } from "../tables/problems.js";
import type { Sheet } from "../tables/sheet.js";
import { readTable, type Table, type Values } from "../tables/table.js";
import { checkUniqueIds } from "./checks.js";
import { type ContractFile, contractPath, readContractFile } from "./contract.js";
import { formatVersion, Setting } from "./setting.js";
import { TableFiles } from "./table-files.js";
import type { Contract, Side } from "./types.js";
import { TableChanges } from "./variant.js";

const MAX_VARIANTS = 100;

const UNKNOWN_CONTRACT: Contract = { name: "", periodsPerDay: NaN, gasUnit: "", units: [] };

/** How one operator's files become its case. */
export interface HalfFormat<Case, Key extends string> {
  side: Side;
  /** The keys of `settings.yaml` that only this side has. */
  settings: Key[];
  /** File names without `.csv`. */
  tables: string[];
  build(half: Half<Key>): Case;
}

/** Reads one half with `variant` applied, or throws every problem that it has. */
export function readHalf<Case, Key extends string>(
  format: HalfFormat<Case, Key>,
  folder: string,
  variant?: string,
): Case {
  const problems = new Problems();
  const half = new Half(format, folder, problems);
  half.choose(variant);
  const result = format.build(half);
  problems.throwIfAny();
  return result;
}

/** The open files of one half. It touches nothing of the other half. */
export class Half<Key extends string = never> {
  /** Absent where the file could not be read. */
  readonly contractFile: ContractFile | undefined;
  readonly settings: Record<Key | "format" | "encoding" | "variants", Setting>;
  readonly variants: Map<string, Setting>;
  readonly #codePage: string | undefined;
  readonly #tables: string[];
  readonly #files: TableFiles;
  /** `null` stands for a file that could not be read. */
  readonly #sheets = new Map<string, Sheet | undefined | null>();
  #changes = new Map<string, Setting>();

  constructor(
    { side, settings, tables }: HalfFormat<unknown, Key>,
    caseFolder: string,
    readonly problems: Problems,
  ) {
    this.#tables = tables;
    this.#files = new TableFiles(caseFolder, { side, tables }, problems);
    this.contractFile = problems.attempt(() => readContractFile(contractPath(caseFolder, side), problems));
    const file = join(caseFolder, side, "settings.yaml");
    const root = problems.attempt(() => Setting.open(file, problems)) ?? Setting.unreadable(file);
    this.settings = root.keys<Key | "format" | "encoding" | "variants">(
      "format",
      "encoding",
      ...settings,
      "variants",
    );
    this.settings.format.read(formatVersion);
    this.#codePage = this.settings.encoding.read(codePage);
    this.variants = this.settings.variants.entries();
    if (this.variants.size > MAX_VARIANTS) {
      this.settings.variants.report(`There are more than ${MAX_VARIANTS} variants.`, "Remove some.");
      this.variants.clear();
    }
  }

  get contract(): Contract {
    return this.contractFile?.contract ?? UNKNOWN_CONTRACT;
  }

  /** What was assumed in reading the tables. */
  get notes(): string[] {
    const guesses = [...this.#sheets].flatMap(([name, sheet]) =>
      sheet?.guessedAt === undefined
        ? []
        : describeProblem({
            file: this.#files.fileOf(name),
            row: sheet.guessedAt,
            cause: "The file is not UTF-8, and was read as Windows-1252.",
            fix: 'If that is wrong, set "encoding" in settings.yaml.',
          }),
    );
    return [...this.#files.notes, ...guesses];
  }

  /** Applies a variant, or none, to the tables that are read from now on. */
  choose(variant: string | undefined): void {
    const chosen = variant === undefined ? undefined : this.variants.get(variant.normalize("NFC"));
    if (variant !== undefined && !chosen) {
      const names = [...this.variants.keys()];
      this.settings.variants.report(
        `There is no variant ${quote(variant)}.`,
        names.length > 0 ? suggest(variant, names) : "Add it here, or run without it.",
      );
    }
    this.#changes = chosen?.entries() ?? new Map();
    for (const [table, changes] of this.#changes) {
      if (!this.#tables.includes(table))
        changes.report("There is no such table.", suggest(table.replace(/\.csv$/, ""), this.#tables));
    }
  }

  /** The titles of a table's columns, for a table that names its own. */
  titles(name: string, expected: string[]): string[] {
    return this.#sheet(name, expected)?.header.cells ?? [];
  }

  /** A table whose rows a variant finds by `key`. Where that is `id`, they are unique and come sorted. */
  table<C extends Columns>(name: string, columns: C, key = "id"): Table<Values<C>> {
    const file = this.#files.fileOf(name);
    const names = Object.keys(columns);
    const sheet = this.#sheet(name, names);
    const changes = new TableChanges(this.#changes.get(name), names, key);
    const table: Table<Values<C>> = sheet
      ? readTable(file, sheet, columns, this.problems, key, (id) => changes.overridesFor(id))
      : { file, problems: this.problems, rows: [], broken: sheet === null };
    const keyOf = ({ values }: (typeof table.rows)[number]) => String(values[key]);
    if (!table.broken) changes.checkRowsExist(new Set(table.rows.map(keyOf)), basename(table.file));
    if (key === "id") {
      checkUniqueIds(table as Table<{ id: unknown }>);
      table.rows.sort((a, b) => compareIds(keyOf(a), keyOf(b)));
    }
    return table;
  }

  #sheet(name: string, expected: string[]): Sheet | undefined | null {
    if (!this.#sheets.has(name)) this.#sheets.set(name, this.#files.read(name, expected, this.#codePage));
    return this.#sheets.get(name);
  }
}
