import { join } from "node:path";
import { expect, test } from "vitest";
import { total } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { dispatchGas } from "../../services/gno/model/dispatch.js";
import { grantNominations } from "../../services/gno/model/limits.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { generateCase, writeGeneratedCase } from "../../toolkit/generate/generate.js";
import { scratch } from "../support/folders.js";

function generated(size) {
  const folder = scratch();
  writeGeneratedCase(folder, size);
  return { gas: readGasCase(folder), power: readPowerCase(folder) };
}

test("the seed alone decides the case", () => {
  expect(generateCase({ buses: 12, seed: 3 })).toEqual(generateCase({ buses: 12, seed: 3 }));
  expect(generateCase({ buses: 12, seed: 4 }).get("gas/pipes.csv")).not.toEqual(
    generateCase({ buses: 12, seed: 3 }).get("gas/pipes.csv"),
  );
});

test("batteries and reservoirs leave the rest of a case as it is, and lower its cost", () => {
  const plain = { buses: 6, periods: 6 };
  const stored = { ...plain, batteries: 2, reservoirs: 1 };
  const [before, after] = [generateCase(plain), generateCase(stored)];
  const changed = [...after.keys()].filter((path) => after.get(path) !== before.get(path));
  expect(changed).toEqual(["power/profiles.csv", "power/storage.csv"]);
  const [without, withStores] = [plain, stored].map((size) => generated(size).power);
  expect(withStores.storage.map(({ maxCharge, inflow }) => [maxCharge > 0, inflow > 0])).toEqual([
    [true, false],
    [true, false],
    [false, true],
  ]);
  const costOf = (power) => solvePowerAlone(power, runSettingsSchema.parse({})).summary.electricityCost;
  expect(costOf(withStores)).toBeLessThan(costOf(without));
});

test("300 buses make the regional case, with loops on both sides", () => {
  const { gas, power } = generated({ buses: 300 });
  expect([power.buses, power.units, gas.offtakes, gas.nodes].map(({ length }) => length)).toEqual([
    300, 100, 30, 150,
  ]);
  expect(power.lines.length).toBeGreaterThan(400);
  expect(gas.pipes.length).toBeGreaterThan(160);
  expect(gas.compressors).toHaveLength(5);
});

test("init's cases have a minGas that lets each unit run, and little more", () => {
  const starter = readPowerCase(join(packageRoot, "cases/starter"));
  for (const { contract, units } of [starter, generated({ buses: 100 }).power]) {
    for (const { id, minGas } of contract.units) {
      const { curve, minOutput } = units.find((unit) => unit.id === id);
      const spare = minGas - (curve.a + curve.b * minOutput + curve.c * minOutput ** 2);
      expect(spare).toBeGreaterThan(-1e-12);
      expect(spare).toBeLessThan(0.02);
    }
  }
});

test("the smallest sizes are valid, and sizes out of range are refused", () => {
  expect(generated({ buses: 2, gasNodes: 2, units: 2, gasUnits: 1, periods: 2 }).gas.pipes).toHaveLength(1);
  for (const size of [{ buses: 1 }, { buses: 1e9 }, { buses: 5.5 }, { buses: 9, units: 3, gasUnits: 4 }]) {
    expect(() => generateCase(size)).toThrow("must be a whole number from");
  }
});

test.each([1, 2, 3])("seed %i: all load can be served, yet pipes and lines both congest", (seed) => {
  const { gas, power } = generated({ buses: 30, periods: 4, seed });
  const settings = runSettingsSchema.parse({});
  const gasDay = { gas, day: 1, ranks: gas.offtakes.map(() => 0.5), settings };
  const { consumption, tables, totals } = scheduleDay({
    power,
    day: 1,
    states: power.units.map(({ initial }) => initial),
    settings,
  });
  expect(totals.loadShed).toBeLessThan(0.01 * total(tables["power/demand"].map(({ initial }) => initial)));
  const grant = grantNominations(gasDay, consumption);
  expect(total(grant.flat())).toBeLessThan(0.99 * total(consumption.flat()));
  expect(dispatchGas(gasDay, grant, grant).totals.firmShortfall).toBeCloseTo(0, 3);
  const limitOf = new Map(power.lines.map(({ id, limit }) => [id, limit]));
  expect(tables["power/lines"].some(({ id, flow }) => Math.abs(flow) > Number(limitOf.get(id)) - 1e-6)).toBe(
    true,
  );
});

test("linepack, gas stores and well profiles add to a case, and change nothing else in it", () => {
  const plain = generated({ buses: 60, seed: 5 });
  const { gas, power } = generated({ buses: 60, seed: 5, linepack: true, gasStores: 3, wellProfiles: true });
  expect(power).toEqual(plain.power);
  expect(gas).toMatchObject(plain.gas);

  const firm = total(gas.loads.map(({ demand }) => demand));
  const peak = firm + total(gas.contract.units.map(({ maxGas }) => maxGas));
  const held = 55 * total(gas.pipes.map(({ linepack }) => linepack));
  expect(held).toBeGreaterThan(8 * firm);
  expect(held).toBeLessThan(8 * peak);
  expect(gas.storage).toHaveLength(3);
  const rates = total(gas.storage.map(({ maxWithdrawal }) => maxWithdrawal));
  expect(rates).toBeGreaterThan(0.05 * firm);
  expect(rates).toBeLessThan(0.15 * peak);
  for (const { profile } of gas.wells) {
    expect(Math.min(...profile)).toBeGreaterThanOrEqual(0.8);
    expect(Math.min(...profile)).toBeLessThan(0.91);
  }
  expect(() => generateCase({ buses: 10, gasStores: 6 })).toThrow("number of gas stores");
});
