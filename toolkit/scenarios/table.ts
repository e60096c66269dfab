/** Reads a table of scenarios, from a file or from a program's records. */
import { describeProblem, describeSheet, refuse } from "../../lib/errors.js";
import { METHODS, type RunSettings, runSettingsSchema } from "../../lib/run/settings.js";
import { type Complain, type Field, flag, name, number, oneOf } from "../../lib/tables/fields.js";
import { checkRowLengths, isUnread } from "../../lib/tables/header.js";
import { looseName, quote, suggest } from "../../lib/tables/names.js";
import { type DecimalMark, decimalMarkOf, readings } from "../../lib/tables/numerals.js";
import { type Fix, type Place, Problems } from "../../lib/tables/problems.js";
import { readSheet, type Sheet } from "../../lib/tables/sheet.js";
import { checkNoTotalsRow } from "../../lib/tables/table.js";
import { counted } from "../../lib/words.js";
import { plainNumber } from "./case-text.js";
import { type Changes, INPUT_FORMS, parseInput } from "./input.js";

export const MAX_SCENARIOS = 100_000;
export const TOO_MANY = `A study has at most ${counted(MAX_SCENARIOS, "scenario")}.`;

const { shape } = runSettingsSchema;

const SETTINGS: Record<keyof RunSettings, Field<unknown>> = {
  method: oneOf(...METHODS),
  days: number(),
  lookAhead: number(),
  gasVariant: name,
  powerVariant: name,
  demandResponse: flag,
  n1: flag,
  gap: number(),
  timeLimit: number(),
  recommit: flag,
  objective: oneOf(...shape.objective.unwrap().options),
  rounds: number(),
  maxIterations: number(),
  gasSolver: oneOf(...shape.gasSolver.unwrap().options),
  scpStart: oneOf(...shape.scpStart.unwrap().options),
};

const PLAIN_TITLES = ["scenario", "firstDay", "outages", ...Object.keys(SETTINGS)];

const isSetting = (title: string): title is keyof RunSettings => Object.hasOwn(SETTINGS, title);

/** A row of a table. An empty cell is in neither `settings` nor `changes`. */
export interface ScenarioRow {
  name: string;
  place: Place;
  settings: Partial<RunSettings>;
  changes: Changes;
}

export interface ScenarioTable {
  /** The titles after `scenario`. */
  inputs: string[];
  rows: ScenarioRow[];
  /** What was assumed in reading the file. */
  notes: string[];
}

/** A scenario as a program gives it: its cells by their titles. */
export type ScenarioRecord = Record<string, string | number | boolean | undefined>;

export function readScenarioFile(file: string): ScenarioTable {
  const sheet = readSheet(file, ["scenario"]);
  return readScenarios(describeSheet(file, sheet.tab?.name), sheet);
}

/** Errors count the records from 1. */
export function readScenarioRecords(records: ScenarioRecord[]): ScenarioTable {
  const titles = [...new Set(["scenario", ...records.flatMap(Object.keys)])];
  const rows = records.map((record, index) => ({
    line: index + 1,
    cells: titles.map((title) => String(record[title] ?? "").trim()),
  }));
  return readScenarios("scenarios", { delimiter: ",", header: { line: 1, cells: titles }, rows });
}

function readScenarios(file: string, sheet: Sheet): ScenarioTable {
  if (sheet.rows.length === 0) refuse({ file }, "The table has no scenarios.", "Add a row for each.");
  if (sheet.rows.length > MAX_SCENARIOS) refuse({ file }, TOO_MANY, "Split the table.");
  const problems = new Problems();
  const columns = readHeader(file, sheet, problems);
  checkRowLengths(file, sheet, problems);
  problems.throwIfAny();

  const inputs = columns.filter(({ title }) => title !== "scenario");
  const numerals = sheet.rows.flatMap(({ cells }) => inputs.map(({ at }) => cells[at]));
  const mark = decimalMarkOf(numerals, sheet.delimiter);
  const rows = sheet.rows.map(({ line, cells }) => {
    const row: ScenarioRow = { name: "", place: { file, row: line }, settings: {}, changes: [] };
    for (const { title, at } of columns) {
      const complain: Complain = (cause, fix) => problems.add({ ...row.place, column: title }, cause, fix);
      readCell(row, title, cells[at], complain, sheet.tab ? sheet.tab.markOf(line, cells[at]) : mark);
    }
    return row;
  });
  const titles = inputs.map(({ title }) => title);
  const asTable = rows.map(({ name, place, settings, changes }) => ({
    values: { scenario: name, ...settings, ...Object.fromEntries(changes) },
    report: (_: unknown, cause: string, fix: Fix) => problems.add(place, cause, fix),
  }));
  checkNoTotalsRow({ rows: asTable }, "scenario", titles);
  problems.throwIfAny();
  const guess = {
    cause: "The file is not UTF-8, and was read as Windows-1252.",
    fix: "If that is wrong, save it as UTF-8.",
  };
  const notes = sheet.guessedAt ? [describeProblem({ file, row: sheet.guessedAt, ...guess })] : [];
  return { inputs: titles, rows, notes };
}

function readHeader(file: string, { header }: Sheet, problems: Problems) {
  const seen = new Set<string>();
  return header.cells.flatMap((written, at) => {
    if (isUnread(written)) return [];
    const title = PLAIN_TITLES.find((each) => looseName(each) === looseName(written)) ?? written;
    const place = { file, row: header.line, column: quote(written).slice(1, -1) };
    const input = parseInput(title);
    const meaning = JSON.stringify(input ?? title);
    if (!input && !PLAIN_TITLES.includes(title))
      problems.add(place, "There is no such input.", suggest(title, PLAIN_TITLES, INPUT_FORMS));
    else if (seen.has(meaning)) problems.add(place, "The column appears twice.", "Remove one of them.");
    seen.add(meaning);
    return [{ title, at }];
  });
}

function readCell(
  row: ScenarioRow,
  title: string,
  text: string,
  complain: Complain,
  mark: DecimalMark | undefined,
): void {
  if (title === "scenario") row.name = name.read(text, complain, mark);
  else if (text === "") return;
  else if (isSetting(title)) {
    const value = SETTINGS[title].read(text, complain, mark);
    const { error } = shape[title].safeParse(value);
    if (!error) Object.assign(row.settings, { [title]: value });
    else if (value !== "" && !Number.isNaN(value))
      complain(`${quote(text)} is not allowed here.`, `${error.issues[0].message}.`);
  } else if (/^forecast\./i.test(title)) row.changes.push([title, text]);
  else {
    // A number with two readings gets its complaint here, where the table's decimal mark is known.
    if (readings(text, mark).length > 1) number().read(text, complain, mark);
    row.changes.push([title, plainNumber(text, mark)]);
  }
}
