/** Turns a table's rows into jobs, and checks every one. */
import { setImmediate } from "node:timers/promises";
import { InputError } from "../../lib/errors.js";
import { digestOf } from "../../lib/operator/fingerprint.js";
import { type Method, type RunSettings, runSettingsSchema } from "../../lib/run/settings.js";
import { quote } from "../../lib/tables/names.js";
import { type Place, Problems } from "../../lib/tables/problems.js";
import type { Variants } from "../case/check.js";
import { demandApplicable } from "../run/applicable.js";
import type { CaseText } from "../scenarios/case-text.js";
import { checkChanges } from "../scenarios/change.js";
import { MAX_SCENARIOS, type ScenarioRow, TOO_MANY } from "../scenarios/table.js";
import type { Job } from "./job.js";

/** Checking stops at this many rows with faults, as one fault tends to repeat in every row. */
const FAULTY_ROWS_LISTED = 10;
const WARNINGS_LISTED = 5;

export interface Scenario extends Job {
  name: string;
  /** A digest of its name and of all that its result depends on. */
  id: string;
  baseHash: string;
  /** Scenarios that differ in their method alone have the same group, each method once. */
  group: string;
}

export interface Plan {
  /** The case before a row's changes. It depends on the variants, and on the run's length. */
  read(settings: RunSettings): CaseText;
  /** What holds where a row's cell is empty. */
  settings: RunSettings;
  /** A row with no method of its own is run by each of these. */
  methods?: Method[];
}

export async function planStudy(
  rows: ScenarioRow[],
  plan: Plan,
  onChecked: (done: number, total: number) => void,
): Promise<{ scenarios: Scenario[]; warnings: string[] }> {
  const runs = rows.flatMap((row) =>
    (row.settings.method ? [row.settings.method] : (plan.methods ?? [plan.settings.method])).map(
      (method) => ({
        ...row,
        own: row.settings,
        settings: runSettingsSchema.parse({ ...plan.settings, ...row.settings, method }),
      }),
    ),
  );
  if (runs.length > MAX_SCENARIOS) throw new InputError(`${TOO_MANY} Give fewer rows or methods.`);
  demandApplicable(runs.map(({ settings }) => settings));
  checkNames(runs);

  const problems = new Problems();
  const baseOf = baseReader(plan);
  const occurrences = new Map<string, number>();
  const checked = new Set<string>();
  const scenarios: Scenario[] = [];
  const heard = new Set<string>();
  let faulty = 0;
  for (const { name, place, own, changes, settings } of runs) {
    const { base, baseHash } = baseOf(settings, own, place);
    const { days, lookAhead = 0, demandResponse, n1 = false, method } = settings;
    const conditions = digestOf([baseHash, changes, days, lookAhead, demandResponse, n1]);
    if (!checked.has(conditions)) {
      checked.add(conditions);
      const { flaws, warnings } = checkChanges(base, changes, settings);
      for (const warning of warnings) if (heard.size < WARNINGS_LISTED) heard.add(warning);
      for (const { input, cause, fix } of flaws) problems.add({ ...place, column: input }, cause, fix);
      if (flaws.length > 0 && ++faulty === FAULTY_ROWS_LISTED) break;
      await setImmediate();
    }
    const occurrence = (occurrences.get(conditions + method) ?? 0) + 1;
    occurrences.set(conditions + method, occurrence);
    const id = digestOf([name, baseHash, changes, settings]);
    scenarios.push({ name, id, base, baseHash, changes, settings, group: `${conditions} ${occurrence}` });
    onChecked(scenarios.length, runs.length);
  }
  problems.throwIfAny();
  return { scenarios, warnings: [...heard] };
}

function checkNames(runs: { name: string; place: Place; settings: RunSettings }[]): void {
  const problems = new Problems();
  const firstRows = new Map<string, number | undefined>();
  for (const { name, place, settings } of runs) {
    const key = `${settings.method} ${name}`;
    if (firstRows.has(key)) {
      const cause = `Row ${firstRows.get(key)} already has the name ${quote(name)}, with the same method.`;
      problems.add({ ...place, column: "scenario" }, cause, "Give each scenario its own name.");
    } else firstRows.set(key, place.row);
  }
  problems.throwIfAny();
}

/** Reads the case once for all rows that start from the same one. A fault in a variant that a row names is reported at that row. */
function baseReader({ read }: Plan) {
  const bases = new Map<string, { base: CaseText; baseHash: string }>();
  return (settings: RunSettings, own: Variants, place: Place) => {
    const key = JSON.stringify([
      settings.gasVariant,
      settings.powerVariant,
      settings.days,
      settings.lookAhead,
    ]);
    const known = bases.get(key);
    if (known) return known;
    try {
      const base = read(settings);
      const hashed = { base, baseHash: digestOf(base) };
      bases.set(key, hashed);
      return hashed;
    } catch (error) {
      const named = (["gasVariant", "powerVariant"] as const).filter((each) => own[each]);
      if (!(error instanceof InputError) || named.length === 0 || error.problems.length === 0) throw error;
      const at = { ...place, column: named.join(" or ") };
      throw new InputError(error.problems.map(({ cause, fix }) => ({ ...at, cause, fix })));
    }
  };
}
