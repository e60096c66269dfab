import { excessOver, figuresOf, TRIAL_COLUMNS } from "../compare/trial.js";
import type { Scenario } from "./plan.js";
import type { Finished } from "./store.js";

/** A row of `study.csv`. Every row has every column. */
export type StudyRow = Record<string, string | number | undefined>;

export function rowsOf(inputs: string[], scenarios: Scenario[], finished: Map<string, Finished>): StudyRow[] {
  const joint = scenarios.filter(({ settings }) => settings.method === "joint");
  const yardsticks = new Map(joint.map(({ group, id }) => [group, finished.get(id)?.trial]));
  const shown = inputs.filter((input) => input !== "method");
  return scenarios.map((scenario) => {
    const { id, name, group, settings } = scenario;
    const { trial, reason, folder } = finished.get(id) ?? {};
    const unfinished = { method: settings.method, status: finished.has(id) ? "failed" : "pending" };
    return {
      scenario: name,
      // The gap that was asked for must not take the place of the one that was proven.
      ...Object.fromEntries(
        shown.map((input) => [input === "gap" ? "gapAsked" : input, cellOf(scenario, input)]),
      ),
      ...Object.fromEntries(TRIAL_COLUMNS.map((column) => [column, undefined])),
      ...(trial ? figuresOf(trial) : unfinished),
      excessOverJoint: trial && excessOver(yardsticks.get(group), trial),
      reason: reason?.replace(/\s+/g, " "),
      result: folder,
    };
  });
}

/** A setting's column has the value that held, also where the scenario left it to the study. */
function cellOf({ settings, changes }: Scenario, input: string): string | number | undefined {
  const value = changes.find(([name]) => name === input)?.[1] ?? Reflect.get(settings, input);
  if (typeof value === "boolean") return Number(value);
  return String(Number(value)) === value && Number.isFinite(Number(value)) ? Number(value) : value;
}
