import { join } from "node:path";
import { expect, test } from "vitest";
import { readGasCase } from "../../services/gno/case/read.js";
import { describeShared, SHARED } from "../support/folders.js";
import { edited, fixture, imported, refusal } from "./support.js";

const BOTH = { linepack: true, gasStorage: true };
const FIELD = "7 2 0.3 4000 0.015 9e6 2e6 5e6 0.8 0.5 2 1 0 10 0 20";
const withField = (row = FIELD, ...edits) =>
  edited("pipes.m", [/^end/m, `mgc.storage = [\n${row}\n];\nend`], ...edits);

/** 50 km of 500 mm pipe hold 9,817.5 m³, and at 350 m/s a bar is 0.81633 kg/m³. */
const LINEPACK = 8.01427;

test("a matgas pipe holds its volume of gas, and a field its working gas", () => {
  const { gas, notes } = imported([withField(), fixture("hours.csv")], BOTH);
  expect(gas.pipes[0].linepack).toBeCloseTo(LINEPACK, 5);
  expect(gas.storage).toEqual([
    {
      id: "7",
      node: "2",
      capacity: 3000,
      initial: 2000,
      final: 2000,
      maxInjection: 36,
      maxWithdrawal: 72,
      cost: 0,
    },
  ]);
  expect(notes).not.toMatch(/--linepack|--gas-storage/);
  expect(notes).toMatch(/Warnings\n.*pressures in a storage field.*\n\n/);
});

test("without the flags there is neither, and the notes name both", () => {
  const { gas, notes } = imported([withField()]);
  const held = imported([withField()], BOTH);
  expect(gas).toEqual({
    ...held.gas,
    pipes: [{ ...held.gas.pipes[0], linepack: undefined }],
    storage: undefined,
  });
  expect(notes).toMatch(/--gas-storage.*--linepack/s);
  expect(held.notes).toContain("cannot shift gas within a day of one period");
});

test("a per-unit file's amounts are in base_flow times the time that sound takes over base_length", () => {
  // 50 kg/s for 10 s.
  const bases = "mgc.is_per_unit = 1; mgc.base_pressure = 1; mgc.base_length = 3500; mgc.base_flow = 50;";
  const file = withField(FIELD, ["mgc.units", `${bases}\nmgc.units`], ["0.5 50000", "0.5 10"]);
  const { gas } = imported([file], BOTH);
  expect(gas.pipes[0].linepack).toBeCloseTo(0.7 * LINEPACK, 5);
  expect(gas.storage).toMatchObject([{ capacity: 1.5e6, initial: 1e6, maxInjection: 1800 }]);
});

test("a US file's amounts are in MMSCF", () => {
  const row = "7 2 12 2 0.015 1400 20 50 0.8 0.5 2 1 0 10 0 24";
  const { gas } = imported([withField(row, ["'si'", "'usc'"], ["0.5 50000", "19.68504 31.06856"])], BOTH);
  expect(gas.pipes[0].linepack).toBeCloseTo(LINEPACK, 4);
  // A million cubic feet of this gas weigh 20.77 t.
  expect(gas.storage[0].capacity / 30).toBeCloseTo(20.77, 1);
  expect(gas.storage[0].maxWithdrawal).toBeCloseTo(20.77, 1);
});

test("a GasLib pipe's linepack uses the speed of sound of its Weymouth constant", () => {
  const { gas } = imported([fixture("line.net"), fixture("line.scn")], { linepack: true });
  const soundSpeed = Math.sqrt((0.8945 * 8.314 * 288.15) / 0.018);
  expect(gas.pipes[0].linepack).toBeCloseTo(LINEPACK * (350 / soundSpeed) ** 2, 3);
});

test("a field that is out of service is left out", () => {
  expect(imported([withField(FIELD.replace("2 1 0", "2 0 0"))], BOTH).gas.storage).toBeUndefined();
});

test.each([
  ["0.8", "80", /initial_field_capacity_percent.*0\.8 for 80%/s],
  ["0.8", "0.3", /base gas's share of the field \(0\.4\)/],
  ["2e6", "6e6", /base_gas_capacity.*not from 0 to total_field_capacity/s],
  ["7 2", "7 9", /pipes\.m.*no id "9"/s],
  ["0 20", "0 -20", /pipes\.m.*withdrawal_max/s],
])("refuses a field with %s changed to %s", (before, after, message) => {
  expect(refusal([withField(FIELD.replace(before, after))], BOTH)).toMatch(message);
});

test("refuses the flags for files that they do not apply to", () => {
  expect(refusal([fixture("grid.m")], { linepack: true })).toContain("--linepack applies only to");
  expect(refusal([fixture("line.net")], { gasStorage: true })).toContain("--gas-storage applies only to");
});

test("a case keeps its linepack and stores when it is imported again", () => {
  const { out, gas } = imported([withField(), fixture("hours.csv")], BOTH);
  expect(imported([out]).gas).toEqual(gas);
});

describeShared("published networks", () => {
  test("case-6-storage has 270,000 t of working gas", () => {
    const { gas } = imported([join(SHARED, "data/matgas/case-6-storage.m")], BOTH);
    expect(gas.storage).toMatchObject([
      { node: "3", capacity: 270_000, initial: 146_000, maxWithdrawal: 3600 },
    ]);
  });

  test("GasLib-40 at 350 m/s has the linepack of rts24-linepack's pipes", () => {
    const { gas } = imported([join(SHARED, "data/matgas/gaslib-40-E.m")], { linepack: true });
    const ours = gas.pipes.map(({ linepack }) => linepack * (312.806 / 350) ** 2);
    for (const { id, linepack } of readGasCase(join(SHARED, "cases/rts24-linepack")).pipes) {
      expect(Math.min(...ours.map((value) => Math.abs(value / linepack - 1))), id).toBeLessThan(1e-4);
    }
  });
});
