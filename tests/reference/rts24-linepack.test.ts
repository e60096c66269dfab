import { join } from "node:path";
import { expect, test } from "vitest";
import { describeShared, SHARED } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";

// The reference values are from an independent model on native HiGHS.
describeShared("rts24-linepack by shared", () => {
  test.each([
    ["cold", 2, 2_219_644, 3e-3],
    ["outage", 4, 2_212_171, 1e-2],
  ])("%s is near the best cost in %i exchanges", async (variant, rounds, reference, share) => {
    const flags = ["--method", "shared", "--gas-variant", variant, "--rounds", String(rounds)];
    const { summary, verdict } = await runAndVerify(join(SHARED, "cases/rts24-linepack"), flags);
    expect(verdict.passed).toBe(true);
    expect(Math.abs(summary.electricityCost / reference - 1)).toBeLessThan(share);
  });
});
