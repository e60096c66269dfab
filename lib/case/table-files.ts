/** Where each table of a half is kept: in a CSV file, in a workbook of its own, or on a sheet of the half's workbook. */
import { join, parse } from "node:path";
import { describeProblem } from "../errors.js";
import { looseName, nearest, quote } from "../tables/names.js";
import type { Problems } from "../tables/problems.js";
import { readSheet, type Sheet } from "../tables/sheet.js";
import { headerLine, readTab } from "../workbook/table.js";
import { isWorkbook, openWorkbook, type Tab, type Workbook } from "../workbook/workbook.js";
import { checkFileNames, listHalf } from "./folder.js";
import { findDatedHeader, withTimeFirst } from "./profile-sheet.js";
import type { Side } from "./types.js";

interface HalfTables {
  side: Side;
  tables: string[];
}

const YAML_FILES = ["settings.yaml", "contract.yaml"];

/** The table that no half can do without. */
const REQUIRED = { gas: "nodes", power: "buses" };

/**
 * A CSV file wins over a workbook, and a half whose nodes or buses have a file has no workbook of its own. So the
 * workbook that a case's CSV files were saved from may lie beside them, and is never opened.
 */
function findFiles(caseFolder: string, { side, tables }: HalfTables) {
  const present = listHalf(caseFolder, side);
  const names = [...tables, "changes"];
  const workbooks = present.filter(isWorkbook);
  const isNamed = (file: string, name: string) => looseName(parse(file).name) === looseName(name);
  const own = new Map<string, string>();
  for (const name of names) {
    const file = present.includes(`${name}.csv`)
      ? `${name}.csv`
      : workbooks.find((each) => isNamed(each, name));
    if (file) own.set(name, file);
  }
  const others = workbooks.filter((file) => !names.some((name) => isNamed(file, name)));
  const named = others.filter((file) => isNamed(file, side));
  const whole = own.has(REQUIRED[side]) ? [] : named.length > 0 ? named : others;
  return { present, names, own, whole, read: [...own.values(), ...whole] };
}

/** The names of the workbooks that a half is read from. */
export function workbooksOf(caseFolder: string, half: HalfTables): string[] {
  return findFiles(caseFolder, half).read.filter(isWorkbook);
}

export class TableFiles {
  /** What a user might think is read, and is not. */
  readonly notes: string[] = [];
  readonly #folder: string;
  readonly #own: Map<string, string>;
  readonly #tabs = new Map<string, [Workbook, Tab]>();
  /** The tables that may be there, but cannot be read. */
  readonly #lost = new Set<string>();

  constructor(
    caseFolder: string,
    half: HalfTables,
    private readonly problems: Problems,
  ) {
    const { present, names, own, whole, read } = findFiles(caseFolder, half);
    this.#folder = join(caseFolder, half.side);
    this.#own = own;
    const [first, second] = whole.map((file) => join(this.#folder, file));
    if (second) {
      const cause = `Both ${quote(whole[0])} and ${quote(whole[1])} could hold this half's tables.`;
      problems.add({ file: this.#folder }, cause, `Name the right one ${half.side}.xlsx.`);
    }
    if (first && (second || !problems.attempt(() => this.#findTabs(openWorkbook(first), names))))
      for (const name of names) this.#lost.add(name);

    const known = [...names.map((name) => own.get(name) ?? `${name}.csv`), ...YAML_FILES];
    const unclaimed = present.filter((file) => !whole.includes(file));
    for (const file of checkFileNames(this.#folder, unclaimed, known, problems))
      this.#lost.add(parse(file).name);
    for (const file of present.filter((each) => isWorkbook(each) && !read.includes(each))) {
      const cause = "The workbook is not read, as other files hold the tables.";
      const fix = "To use it, move those away.";
      this.notes.push(describeProblem({ file: join(this.#folder, file), cause, fix }));
    }
  }

  /** The file that holds a table, or that would. */
  fileOf(name: string): string {
    return this.#tabs.get(name)?.[0].file ?? join(this.#folder, this.#own.get(name) ?? `${name}.csv`);
  }

  /** It is `undefined` for a table that is left out, and `null` for one that could not be read. */
  read(name: string, expected: string[], codePage?: string): Sheet | undefined | null {
    const tab = this.#tabs.get(name);
    if (!tab && !this.#own.has(name)) return this.#lost.has(name) ? null : undefined;
    const findOtherwise = name === "profiles" ? findDatedHeader : undefined;
    const sheet = this.problems.attempt(() =>
      tab
        ? readTab(...tab, expected, findOtherwise)
        : readSheet(this.fileOf(name), expected, codePage, findOtherwise),
    );
    if (!sheet) return null;
    return name === "profiles" ? withTimeFirst(sheet) : sheet;
  }

  #findTabs(workbook: Workbook, names: string[]): true {
    const { file, tabs } = workbook;
    const stem = (tab: Tab) => looseName(tab.name.replace(/\.csv$/i, ""));
    const others: Tab[] = [];
    for (const tab of tabs) {
      const name = names.find((each) => looseName(each) === stem(tab));
      const twin = name && (this.#own.get(name) ?? this.#tabs.get(name)?.[1].name);
      if (twin)
        this.problems.add(
          { file, sheet: tab.name },
          `${quote(twin)} holds this table too.`,
          "Remove one of them.",
        );
      else if (name) this.#tabs.set(name, [workbook, tab]);
      else others.push(tab);
    }
    const absent = names.filter((name) => !this.#own.has(name) && !this.#tabs.has(name));
    for (const tab of others) this.#checkOtherTab(file, tab, absent);
    return true;
  }

  /** A table may be left out, so one under a wrong name would otherwise be dropped in silence. */
  #checkOtherTab(file: string, tab: Tab, absent: string[]): void {
    const place = { file, sheet: tab.name };
    const keep = 'start its name with "#" to keep it as a note.';
    // A sheet of notes is one letter away from the nodes.
    const likely = /^notes?$/i.test(tab.name) ? undefined : nearest(tab.name, absent);
    if (/^(settings|contract|variants)$/i.test(tab.name)) {
      const cause = "Settings and variants are read from settings.yaml, and the contract from contract.yaml.";
      this.problems.add(place, cause, `Put the sheet's values there, and remove it or ${keep}`);
    } else if (likely !== undefined) {
      this.problems.add(
        place,
        "This half has no table of this name.",
        `Did you mean ${quote(likely)}? If not, ${keep}`,
      );
      this.#lost.add(likely);
    } else if (!tab.hidden && headerLine(tab, ["id"])) {
      this.problems.add(
        place,
        "This half has no table of this name.",
        `Name it one of ${absent.join(", ")}; or ${keep}`,
      );
    } else if (tab.hidden || tab.cells().rows.length > 0) {
      const cause = "The sheet has no table's name, and is not read.";
      this.notes.push(describeProblem({ ...place, cause, fix: `Rename it, or ${keep}` }));
    }
  }
}
