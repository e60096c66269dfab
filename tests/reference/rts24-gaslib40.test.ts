import { join } from "node:path";
import { expect, test } from "vitest";
import { describeShared, SHARED } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";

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
