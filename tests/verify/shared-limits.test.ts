import { expect, test } from "vitest";
import { decodeReport, encodeReport } from "../../lib/messages/day-report.js";
import { SHARED_LIMITS, sharedLimitRows, statedLimits } from "../../lib/results/shared-limits.js";
import { allSharedLimits } from "../../lib/run/coupling.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { readResultFolder, writeResultFolder } from "../../toolkit/results/folder.js";
import { scratch } from "../support/folders.js";
import { worked } from "./tamper.js";

/** The worked result with one limit on unit G in `periods`, whose bound is `room` above what G burns. */
function withLimit(periods, room, weight = 0.5) {
  const example = worked();
  const used = periods.reduce((sum, t) => sum + weight * example.row("power/units", "G", 1, t).gas, 0);
  const rows = periods.map((period) => ({ period, id: "G", number: 1, weight, bound: used + room }));
  example.tables[0][SHARED_LIMITS] = rows;
  return { ...example, rows };
}

test.each([
  [[3], 0.5],
  [[3], -1],
  [[2, 3, 4], 0.5],
])("a limit over periods %j with weight %d holds up to its bound", (periods, weight) => {
  expect(withLimit(periods, 0, weight).broken()).toEqual([]);
  expect(withLimit(periods, -0.01, weight).broken()).toEqual(["shared-limit"]);
});

test("the ENO's note of an overrun waives the limits of its periods alone", () => {
  const { power } = worked();
  const states = power.units.map(({ initial }) => initial);
  const day = { power, day: 1, states, settings: runSettingsSchema.parse({}) };
  const limits = power.contract.units.map(({ maxGas }) => Array(power.contract.periodsPerDay).fill(maxGas));
  const shared = [0, 2].map((t) => ({ t, weights: limits.map(() => -1), bound: -1e6 }));
  const { notes } = scheduleDay(day, { limits, shared });
  const brokenIn = (periods) => {
    const example = withLimit(periods, -1);
    example.summary.days[0].notes = notes;
    return example.broken();
  };
  expect([[3], [2, 3], [2]].map(brokenIn)).toEqual([[], [], ["shared-limit"]]);
});

test.each([
  [{ id: "nobody" }, "an id or a period"],
  [{ period: 99 }, "an id or a period"],
  [{ period: 2 }, "twice"],
  [{ number: undefined }, "whole number"],
  [{ weight: Number.NaN }, "finite number"],
  [{ bound: 1e9 }, "two bounds"],
])("a row with %j is refused", (change, message) => {
  const { rows, verdict } = withLimit([2, 3], 0);
  Object.assign(rows[1], change);
  expect(verdict().violations).toMatchObject([{ rule: "rows", message: expect.stringContaining(message) }]);
});

test("limits come back from a day's report and a result folder, and only with full disclosure", () => {
  const offered = [
    { t: 2, weights: [1, 0, 0.25], bound: 7 },
    { t: 2, weights: [0, -1, 0], bound: -2 },
  ];
  const rows = sharedLimitRows(allSharedLimits({ shared: offered }), [
    { id: "=A" },
    { id: "B" },
    { id: "C" },
  ]);
  const report = { status: "ok", totals: {}, notes: [], tables: { [SHARED_LIMITS]: rows } };
  expect(encodeReport(report, "totals").tables).toEqual([]);

  const { result } = worked();
  Object.assign(result.tables[1], decodeReport(encodeReport(report, "full")).tables);
  const folder = scratch();
  writeResultFolder(folder, result);
  const terms = [
    { period: 3, id: "=A", weight: 1 },
    { period: 3, id: "C", weight: 0.25 },
  ];
  expect(readResultFolder(folder).tables.map(statedLimits)).toEqual([
    [],
    [
      { number: 1, bound: 7, terms },
      { number: 2, bound: -2, terms: [{ period: 3, id: "B", weight: -1 }] },
    ],
  ]);
});
