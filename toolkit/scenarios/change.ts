import { sep } from "node:path";
import { InputError } from "../../lib/errors.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { quote } from "../../lib/tables/names.js";
import { checkCase } from "../case/check.js";
import { type CaseText, withCaseText } from "./case-text.js";
import { scaleCells, setCells } from "./cells.js";
import { startOn } from "./first-day.js";
import { applyForecast, type RunLength } from "./forecast.js";
import { type Changes, EVERY_ROW, INPUT_FORMS, type Input, parseInput, refuseChange } from "./input.js";
import { addOutages } from "./outages.js";
import { changeSetting, changeTerm } from "./terms.js";

/** Values are set, for every row and then for single ones, and are then scaled. Periods count from the new first day. */
function turnOf(input: Input): number {
  if (!("scale" in input)) return { firstDay: 3, forecast: 4, outages: 5 }[input.kind];
  if (input.scale) return 2;
  return "id" in input && input.id === EVERY_ROW ? 0 : 1;
}

/** A copy of the case with the changes in it. */
export function applyChanges(base: CaseText, changes: Changes, run: RunLength): CaseText {
  const text = structuredClone(base);
  const parsed = changes.map(([name, value]) => ({
    input: parseInput(name) ?? refuseChange(`${quote(name)} is no input.`, INPUT_FORMS),
    value,
  }));
  for (const { input, value } of parsed.sort((a, b) => turnOf(a.input) - turnOf(b.input))) {
    if (input.kind === "cell") (input.scale ? scaleCells : setCells)(text[input.side], input, value);
    else if (input.kind === "setting") changeSetting(text, input, value);
    else if (input.kind === "term") changeTerm(text, input, value);
    else if (input.kind === "firstDay") startOn(text, value);
    else if (input.kind === "forecast") applyForecast(text, input, value, run);
    else addOutages(text, value);
  }
  return text;
}

interface Checked {
  /** What keeps the case from being run, each with the input that causes it where one alone does. */
  flaws: { input?: string; cause: string; fix: string }[];
  warnings: string[];
}

export function checkChanges(base: CaseText, changes: Changes, settings: RunSettings): Checked {
  const { flaws, warnings } = check(base, changes, settings);
  if (flaws.length === 0) return { flaws, warnings };
  const suspects = [[], ...changes.map((change) => [change])].map((alone) => ({
    input: alone.at(0)?.[0],
    causes: check(base, alone, settings).flaws.map(({ cause }) => cause),
  }));
  const inputOf = (cause: string) => suspects.find(({ causes }) => causes.includes(cause))?.input;
  return { flaws: flaws.map((flaw) => ({ ...flaw, input: inputOf(flaw.cause) })), warnings };
}

function check(base: CaseText, changes: Changes, settings: RunSettings): Checked {
  let place = "";
  try {
    return withCaseText(applyChanges(base, changes, settings), (folder) => {
      place = folder + sep;
      return { flaws: [], warnings: checkCase(folder, settings) };
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problems = error.problems.length > 0 ? error.problems : [{ cause: error.message, fix: "" }];
    const plain = (text: string) => text.replaceAll(place, "");
    return {
      flaws: problems.map(({ cause, fix }) => ({ cause: plain(cause), fix: plain(fix) })),
      warnings: [],
    };
  }
}

/** Refuses changes that do not fit the case. Each message starts with `context`, or else names its input. */
export function demandSound(base: CaseText, changes: Changes, settings: RunSettings, context?: string): void {
  const lines = checkChanges(base, changes, settings).flaws.map(
    ({ input = "changes", cause, fix }) => `${context ?? input}: ${cause} ${fix}`,
  );
  if (lines.length > 0) throw new InputError(lines.join("\n"));
}
