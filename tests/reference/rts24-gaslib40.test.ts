import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPowerCase } from "../../services/eno/case/read.js";
import { describeShared, SHARED, scratch } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";
import { edit } from "../support/short-case.js";

describeShared("rts24-gaslib40 for two days", () => {
  test.each([
    ["co", "mild", 1_880_386],
    ["do", "mild", 1_880_386],
    ["co", "cold", 2_260_030],
    ["do", "cold", 2_260_030],
  ])("%s in %s weather verifies and states its gaps", async (method, weather, bestKnown) => {
    const flags = [
      "--method",
      method,
      "--days",
      "2",
      ...(weather === "cold" ? ["--gas-variant", "cold"] : []),
    ];
    // The plan with no gas limits is slow to prove, and a looser gap leaves as much to verify.
    if (method === "do") flags.push("--gap", "0.02");
    const { summary, verdict } = await runAndVerify(join(SHARED, "cases/rts24-gaslib40"), flags);
    expect(verdict.passed).toBe(true);
    expect(verdict.weymouthResidual).toBeLessThan(1e-6);
    for (const { gap } of summary.days) expect(gap).toBeLessThanOrEqual(0.02);
    // Tie-breaking moves these methods by a few percent, but neither can beat the best known day.
    expect(summary.days[0].electricityCost).toBeGreaterThan(0.999 * bestKnown);
    if (weather === "cold") expect(summary.loadShed).toBeGreaterThan(400);
  });
});

describeShared("rts24-gaslib40 with each unit's minimum burn as its minGas", () => {
  test("a mild day by co is within 3% of the best known", async () => {
    const folder = join(scratch(), "case");
    cpSync(join(SHARED, "cases/rts24-gaslib40"), folder, { recursive: true });
    for (const { id, curve, minOutput } of readPowerCase(folder).units.filter(({ fuel }) => fuel === "gas")) {
      const minGas = curve.a + curve.b * minOutput + curve.c * minOutput ** 2;
      edit(folder, "contract.yaml", `id: ${id},`, `id: ${id}, minGas: ${minGas},`);
    }
    const { summary } = await runAndVerify(folder, ["--method", "co", "--gap", "0.01"]);
    expect(summary.days[0]).toMatchObject({ status: "ok", notes: [] });
    expect(summary.electricityCost).toBeLessThan(1.03 * 1_880_386);
  });
});
