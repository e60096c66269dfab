import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { settingsFrom } from "../../cli/run/flags.js";
import { limitsWithinDay } from "../../lib/run/coupling.js";
import { METHODS, runSettingsSchema } from "../../lib/run/settings.js";
import { horizonOf } from "../../lib/time/horizon.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { solveGasAlone } from "../../toolkit/days/gas-alone.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { deploy } from "../support/deployment.js";
import { SIX_BUS } from "../support/folders.js";
import { runBook, solveInProcess } from "../support/in-process.js";
import { caseOf, SLOW_UNIT } from "../support/small-case.js";

const halvesOf = (folder, { gasVariant, powerVariant } = {}) => ({
  gas: readGasCase(folder, gasVariant),
  power: readPowerCase(folder, powerVariant),
});

let folder;
let system;
beforeAll(async () => {
  folder = caseOf(SLOW_UNIT);
  system = await deploy(folder, { operators: ["--disclose", "full", "--admm"] });
});
afterAll(() => system?.close());

async function solve(halves, settings) {
  if (settings.method === "joint") return solveInProcess(halves, settings);
  const { id, error } = await system.run(settings);
  expect(error).toBeUndefined();
  return system.orchestrator.json(`/v1/runs/${id}/result`);
}

describe.each(METHODS)("with look-ahead, `%s`", (method) => {
  async function run(settings) {
    const halves = halvesOf(folder, settings);
    const result = await solve(halves, { ...settings, method });
    expect(verifyResult(result, halves)).toMatchObject({ violations: [], passed: true });
    return result;
  }

  test("keeps a slow unit on through the last hour, and saves money", async () => {
    const { summary } = await run({ days: 2, lookAhead: 2 });
    // The slow unit idles for $100 an hour, and serves 50 MW for $500 more.
    expect(summary.days.map(({ electricityCost }) => Math.round(electricityCost))).toEqual([700, 700]);
  });

  test.each([{ gasVariant: "glut" }, { powerVariant: "short" }])(
    "does not fail a day for what lies past it (%o)",
    async (variant) => {
      const { summary } = await run({ ...variant, lookAhead: 2 });
      expect(summary.days[0].notes.join()).not.toMatch(/period [34]/i);
      expect(summary.loadShed).toBe(0);
    },
  );
});

test("without it, the slow unit stops, and a dear one serves the next morning", async () => {
  const { summary } = await solveInProcess(halvesOf(folder), { days: 2 });
  expect(summary.days.map(({ electricityCost }) => electricityCost)).toEqual([600, 2500]);
  expect(summary.settings).not.toHaveProperty("lookAhead");
});

test("each side alone keeps only the day, and demand response keeps the day's own rules", () => {
  const { gas, power } = halvesOf(SIX_BUS);
  const settings = runSettingsSchema.parse({ lookAhead: 3, demandResponse: true, gap: 0.5 });
  const scheduled = solvePowerAlone(power, settings);
  expect(scheduled.tables[0]["power/demand"].some(({ price_change }) => price_change !== 0)).toBe(true);
  expect(verifyResult(scheduled, { power }).violations).toEqual([]);
  const offered = solveGasAlone(gas, settings);
  expect(offered.tables).toEqual(solveGasAlone(gas, { ...settings, lookAhead: undefined }).tables);
});

test("it is rounded up to whole periods, and has a limit", () => {
  const horizon = horizonOf(
    { periodsPerDay: 2, periodMinutes: 30 },
    { day: 2, settings: { lookAhead: 1.2 } },
  );
  expect(horizon).toMatchObject({
    periods: [0, 1, 2, 3, 4],
    dayPeriods: 2,
    elapsed: 2,
    clock: [0, 1, 0, 1, 0],
  });
  for (const lookAhead of [-1, 49]) expect(() => settingsFrom({ lookAhead })).toThrow(/--look-ahead: /);
});

test("a result states what a shared limit leaves to the day", () => {
  const over = (...periods) => periods.map((t) => ({ t, unit: 0, weight: 2 }));
  const limits = [over(1, 2), over(2)].map((terms) => ({ terms, bound: 20 }));
  expect(limitsWithinDay(limits, 2, [[1, 2, 3]])).toEqual([{ terms: over(1), bound: 14 }]);
});

test.each([
  ["new rows take the place of repeats", [1, 2], [1, 2, 3, 4], true],
  ["rows that no day looked at may change", [1, 2, 3, 4], [1, 2, 3, 9], true],
  ["a row that was looked at may not", [1, 2, 3, 4], [1, 2, 9, 4], false],
  ["a row of the day may not", [1, 2], [1, 9, 3, 4], false],
])("when a run is extended, %s", async (_, before, after, allowed) => {
  const half = { contract: { name: "", gasUnit: "", periodsPerDay: 2 }, loads: [{ profile: before }] };
  const [runs, id] = [runBook("eno", () => half), randomUUID()];
  await runs.open(id, runSettingsSchema.parse({ lookAhead: 1 }));
  half.loads[0].profile = after;
  const outcome = await runs
    .open(id, runSettingsSchema.parse({ lookAhead: 1, days: 2 }))
    .catch((fault) => fault);
  expect(outcome.code).toBe(allowed ? undefined : "CASE_CHANGED");
});
