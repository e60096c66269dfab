import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { METHODS } from "../../lib/run/settings.js";
import { solvePowerStep } from "../../services/eno/admm/jobs.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { powerDayOf, powerStateAfter } from "../../services/eno/server/day.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { gasUnit, solve } from "../report/small-day.js";
import { scratch } from "../support/folders.js";
import { column, dayOf, linear, store, unit } from "./support.js";

const cheapAndDear = [unit("cheap", { maxOutput: 50 }), unit("dear", { curve: linear(50) })];
const lossy = { chargeEfficiency: 0.8, dischargeEfficiency: 0.5 };
const cells = (schedule, name) => column(schedule, "storage", name);
const scheduleOf = (demand, units, changes, more = {}) =>
  scheduleDay(dayOf(demand, units, { storage: [store("S", changes)], ...more }));

test("a battery moves cheap energy to the peak, less its losses, and pays its cost on what it gives", () => {
  const schedule = scheduleOf([0, 80], cheapAndDear, { ...lossy, cost: 3 });
  expect(cells(schedule, "charge")).toEqual([50, 0]);
  expect(cells(schedule, "discharge")).toEqual([0, 20]);
  expect(cells(schedule, "level")).toEqual([40, 0]);
  expect(schedule.totals.generationCost).toBeCloseTo(100 * 10 + 10 * 50 + 20 * 3, 4);
  expect(schedule.tables["power/storage"][0]).not.toHaveProperty("spill");
});

test("levels count a period's length", () => {
  const day = dayOf([0, 80], cheapAndDear, { storage: [store("S", { capacity: 10, inflow: 2 })] });
  day.power.contract.periodMinutes = 30;
  const schedule = scheduleDay(day);
  expect(cells(schedule, "charge")).toEqual([18, 0]);
  expect(cells(schedule, "discharge")).toEqual([0, 22]);
});

test("a reservoir spills only what it cannot hold", () => {
  const reservoir = { capacity: 50, maxCharge: 0, maxDischarge: 5, inflow: 20, profile: [1, 1, 2, 0.5] };
  const schedule = scheduleOf([9, 9, 9, 9], [unit("G")], reservoir);
  expect(cells(schedule, "level")).toEqual([15, 30, 50, 50]);
  expect(cells(schedule, "spill")).toEqual([0, 0, 15, 5]);
});

test("a pump spills early where it must leave room for power that has nowhere else to go", () => {
  const pumped = { capacity: 30, maxDischarge: 0, inflow: 30, profile: [1, 0] };
  const schedule = scheduleOf([20, 0], [unit("G", { minOutput: 20, mustRun: true })], pumped);
  expect(cells(schedule, "level")).toEqual([10, 30]);
  expect(cells(schedule, "spill")).toEqual([20, 0]);
});

describe("a store never burns power by charging and discharging at once", () => {
  const full = { ...lossy, capacity: 100, initial: 100, final: 100 };

  test("though that would save a restart", () => {
    const big = unit("big", { minOutput: 30, startupCosts: [{ hoursOff: 1, cost: 5000 }] });
    const schedule = scheduleOf([20, 60], [big, unit("small", { maxOutput: 20 })], {
      ...full,
      maxDischarge: 10,
    });
    expect(column(schedule, "units", "on", "big")).toEqual([0, 1]);
    expect(schedule.totals.electricityCost).toBeCloseTo(5800, 4);
    expect(schedule.gap).toBeLessThan(1e-4);
  });

  test("though power has a negative price; it takes turns instead", () => {
    const schedule = scheduleOf([10, 10], [unit("paid", { curve: linear(-10) })], full);
    expect(cells(schedule, "discharge")).toEqual([10, 0]);
    expect(cells(schedule, "charge")).toEqual([0, 25]);
    expect(schedule.gap).toBeLessThan(1e-4);
  });

  test("so a full one is named when power has nowhere to go", () => {
    const stuck = [unit("stuck", { minOutput: 30, mustRun: true })];
    expect(() => scheduleOf([20], stuck, full)).toThrow(/10 MW cannot be .*store S \(capacity, 100 MWh\)/);
    expect(() => scheduleOf([20], stuck, { maxCharge: 4 })).toThrow(/6 MW .*store S \(charge_max, 4 MW\)/);
  });

  test("and ADMM's later rounds still fit the binaries that a round decided", () => {
    const units = [gasUnit("A", { minOutput: 5 }), unit("paid", { curve: linear(-10) })];
    const day = dayOf([10, 10, 150], units, { storage: [store("S", { ...full, maxDischarge: 10 })] });
    const penalty = { steps: [0, 0, 0], prices: [[0, 0, 0]], targets: [[0, 0, 0]] };
    const decided = solvePowerStep(day, penalty, "decide");
    expect(decided.binaries).toHaveLength(
      solvePowerStep(dayOf([10, 10, 150], units), penalty, "decide").binaries.length,
    );
    expect(solvePowerStep(day, penalty, decided.binaries).gas[0]).toEqual([0, 0, expect.closeTo(50, 5)]);
  });
});

describe("the final level", () => {
  test("is kept even where load is shed for it", () => {
    const schedule = scheduleOf([120], [unit("G")], { initial: 50, final: 60 });
    expect(cells(schedule, "level")).toEqual([60]);
    expect(schedule.totals.loadShed).toBeCloseTo(30, 5);
    expect(schedule.notes).toEqual([]);
  });

  test.each([
    ["the store's own limit", { maxCharge: 10 }, 20],
    ["the units", {}, 60],
  ])("is come as near to as %s allows, with a note", (_, changes, level) => {
    const schedule = scheduleOf([5, 5], [unit("G", { maxOutput: 30 })], { final: 100, ...changes });
    expect(cells(schedule, "level")[1]).toBe(level);
    expect(schedule.notes).toEqual([
      expect.stringMatching(
        /^Store S cannot reach its final level of 100 MWh, and ends the horizon at [\d.]+ MWh\.$/,
      ),
    ]);
  });

  test("gives way to shared gas limits, even to those that cannot all be met", () => {
    const day = dayOf([0, 10], [gasUnit("A", { minOutput: 10, mustRun: true })], {
      storage: [store("S", { final: 100 })],
    });
    const offer = (...bounds) => ({ shared: bounds.map((bound, t) => ({ t, weights: [1], bound })) });
    expect(cells(scheduleDay(day, offer(30, 30)), "level")).toEqual([30, 60]);
    expect(column(scheduleDay(day, offer(5, 30)), "units", "gas")).toEqual([10, 30]);
  });

  test("holds at the end of the look-ahead, and the day hands on its own last level", () => {
    const day = dayOf([0], cheapAndDear, { storage: [store("S", { capacity: 30 })] });
    day.power.loads[0].profile = [0, 80];
    const horizon = { periods: range(2), periodHours: 1, dayPeriods: 1, elapsed: 0, clock: [0, 0] };
    const schedule = scheduleDay({ ...day, horizon });
    expect(schedule.carried).toEqual({ storage: [["S", 30]] });
    expect(schedule.totals.electricityCost).toBeCloseTo(300, 5);
  });
});

test("a wet day's water serves the dry day after it, also from a stored state", () => {
  const reservoir = store("S", { maxCharge: 0, inflow: 50, profile: [1, 1, 0, 0] });
  const day = dayOf([20, 20], [unit("G")], { storage: [reservoir], settings: { days: 2 } });
  const result = solvePowerAlone(day.power, day.settings);
  expect(result.tables.map((tables) => tables["power/storage"][1].level)).toEqual([60, 20]);
  expect(verifyResult(result, { power: day.power }).passed).toBe(true);
  const state = JSON.parse(JSON.stringify(powerStateAfter(scheduleDay(day))));
  const resumed = scheduleDay(powerDayOf({ half: day.power, day: 2, state, settings: day.settings }));
  expect(resumed.tables).toEqual(result.tables[1]);
});

describe.each(METHODS)("under %s", (method) => {
  const run = async (demand, changes) => {
    const solved = await solve(method, demand, [gasUnit("A")], { well: 60, storage: [store("S", changes)] });
    expect(verifyResult(solved.result, { power: solved.power }).violations).toEqual([]);
    return solved.result.summary;
  };

  test("a battery carries the night's gas into the peak", async () => {
    // The plan of `do` knows of no shortage, so it asks for no gas to charge with.
    expect((await run([20, 90], { chargeEfficiency: 0.5 })).loadShed).toBeCloseTo(
      method === "do" ? 30 : 10,
      1,
    );
  });

  test("a final level that the gas cannot reach is noted", async () => {
    const { days } = await run([10, 10], { capacity: 500, final: 500 });
    expect(days[0].notes.join()).toMatch(/Store S cannot reach .* at (120|119\.9)/);
  });
});

describe("power/storage.csv", () => {
  const read = (text) => {
    const folder = scratch();
    cpSync(join(packageRoot, "cases/six-bus"), folder, { recursive: true });
    writeFileSync(join(folder, "power/storage.csv"), text);
    return readPowerCase(folder).storage;
  };

  test("needs four columns", () => {
    expect(read("id,bus,capacity,initial\nS,4,100,20\n")).toEqual([
      store("S", { bus: "4", initial: 20, final: 20 }),
    ]);
  });

  test.each([
    ["final", "41", /final \(41\) is above capacity \(40\)/],
    ["charge_efficiency", "95", /charge_efficiency.*above 0 and at most 1/s],
    ["discharge_efficiency", "0", /discharge_efficiency.*0 is not allowed/s],
    ["profile", "wind", /multiplies the inflow, but there is none/],
  ])("refuses a %s of %s", (name, value, message) => {
    expect(() => read(`id,bus,capacity,initial,${name}\nS,4,40,20,${value}\n`)).toThrow(message);
  });
});
