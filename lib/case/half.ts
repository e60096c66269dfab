import { join } from "node:path";
import { describeProblem } from "../errors.js";
import { codePage } from "../tables/fields.js";
import type { Columns } from "../tables/header.js";
import { compareIds, quote, suggest } from "../tables/names.js";
import { Problems } from "../tables/problems.js";
import { readSheet, type Sheet } from "../tables/sheet.js";
import { readTable, type Table, type Values } from "../tables/table.js";
import { checkUniqueIds } from "./checks.js";
import { type ContractFile, contractPath, readContractFile } from "./contract.js";
import { checkFileNames, listHalf } from "./folder.js";
import { readProfileSheet } from "./profile-sheet.js";
import { formatVersion, Setting } from "./setting.js";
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
  readonly #folder: string;
  readonly #tables: string[];
  readonly #present: string[];
  readonly #misnamed: string[];
  /** `null` stands for a file that could not be read. */
  readonly #sheets = new Map<string, Sheet | null>();
  #changes = new Map<string, Setting>();

  constructor(
    { side, settings, tables }: HalfFormat<unknown, Key>,
    caseFolder: string,
    readonly problems: Problems,
  ) {
    this.#folder = join(caseFolder, side);
    this.#tables = tables;
    this.#present = listHalf(caseFolder, side);
    const known = [...tables.map((table) => `${table}.csv`), "changes.csv", "settings.yaml", "contract.yaml"];
    this.#misnamed = checkFileNames(this.#folder, this.#present, known, problems);
    this.contractFile = problems.attempt(() => readContractFile(contractPath(caseFolder, side), problems));
    const file = join(this.#folder, "settings.yaml");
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
    return [...this.#sheets].flatMap(([name, sheet]) =>
      sheet?.guessedAt === undefined
        ? []
        : describeProblem({
            file: join(this.#folder, `${name}.csv`),
            row: sheet.guessedAt,
            cause: "The file is not UTF-8, and was read as Windows-1252.",
            fix: 'If that is wrong, set "encoding" in settings.yaml.',
          }),
    );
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
    const file = join(this.#folder, `${name}.csv`);
    const names = Object.keys(columns);
    const sheet = this.#sheet(name, names);
    const changes = new TableChanges(this.#changes.get(name), names, key);
    const table: Table<Values<C>> = sheet
      ? readTable(file, sheet, columns, this.problems, key, (id) => changes.overridesFor(id))
      : { file, problems: this.problems, rows: [], broken: sheet === null };
    const keyOf = ({ values }: (typeof table.rows)[number]) => String(values[key]);
    if (!table.broken) changes.checkRowsExist(new Set(table.rows.map(keyOf)), `${name}.csv`);
    if (key === "id") {
      checkUniqueIds(table as Table<{ id: unknown }>);
      table.rows.sort((a, b) => compareIds(keyOf(a), keyOf(b)));
    }
    return table;
  }

  #sheet(name: string, expected: string[]): Sheet | undefined | null {
    const fileName = `${name}.csv`;
    if (!this.#present.includes(fileName)) return this.#misnamed.includes(fileName) ? null : undefined;
    if (!this.#sheets.has(name)) {
      const reader = name === "profiles" ? readProfileSheet : readSheet;
      const read = () => reader(join(this.#folder, fileName), expected, this.#codePage);
      this.#sheets.set(name, this.problems.attempt(read) ?? null);
    }
    return this.#sheets.get(name);
  }
}
