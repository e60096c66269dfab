import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { solveGasAlone } from "../../toolkit/days/gas-alone.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { describeShared, SHARED } from "../support/folders.js";
import { solveInProcess } from "../support/in-process.js";
import { runAndVerify } from "../support/runs.js";

// The reference values are from an independent model on native HiGHS, and peru-c1's from its publication.
const SIX_BUS_STORAGE = join(packageRoot, "cases/six-bus-storage");
const RTS24 = join(SHARED, "cases/rts24-linepack");

function expectWithin(value, reference, share) {
  expect(Math.abs(value / reference - 1)).toBeLessThan(share);
}

function expectMostDeliverable(folder, variant, reference) {
  const gas = readGasCase(folder, variant);
  for (const unit of gas.contract.units) unit.minGas = undefined;
  const result = solveGasAlone(gas, runSettingsSchema.parse({}));
  expect(verifyResult(result, { gas }).passed).toBe(true);
  expectWithin(result.summary.delivered, reference, 1e-3);
}

async function solved(folder, settings) {
  const halves = { gas: readGasCase(folder, settings.gasVariant), power: readPowerCase(folder) };
  const result = await solveInProcess(halves, settings);
  expect(verifyResult(result, halves)).toMatchObject({ violations: [], passed: true });
  return result.summary;
}

test("six-bus-storage delivers the most that it can", () => {
  expectMostDeliverable(SIX_BUS_STORAGE, undefined, 129_442.2);
});

test.each(["joint", "shared"])("six-bus-storage by %s reaches the best cost", async (method) => {
  expectWithin((await solved(SIX_BUS_STORAGE, { method })).electricityCost, 275_315, 1e-3);
});

test("the last offer holds where a unit's gas depends on what it burnt before", async () => {
  const halves = {
    gas: { ...readGasCase(SIX_BUS_STORAGE), storage: [] },
    power: { ...readPowerCase(SIX_BUS_STORAGE), storage: [] },
  };
  const result = await solveInProcess(halves, { method: "shared" });
  expect(result.summary.days[0]).toMatchObject({ status: "ok", exchanges: 3 });
  expect(verifyResult(result, halves).passed).toBe(true);
});

test("six-bus-storage by ADMM reaches it too", async () => {
  const { summary, verdict } = await runAndVerify(SIX_BUS_STORAGE, ["--method", "admm-async"]);
  expect(verdict.passed).toBe(true);
  expectWithin(summary.electricityCost, 275_315, 1e-3);
});

describeShared("published systems with linepack", () => {
  test.each([
    [undefined, 13_322.2],
    ["cold", 5_838.9],
    ["outage", 10_049.3],
  ])("rts24-linepack, variant %s, delivers %d t", (variant, reference) => {
    expectMostDeliverable(RTS24, variant, reference);
  });

  test("peru-c1 by joint reaches its published system cost", async () => {
    const { systemCost } = await solved(join(SHARED, "cases/peru-c1"), {
      method: "joint",
      objective: "system",
    });
    expectWithin(systemCost, 3_473_279, 5e-4);
  });
});
