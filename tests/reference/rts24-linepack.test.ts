import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeShared, SHARED, scratch } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";

const RTS24 = join(SHARED, "cases/rts24-linepack");

// The reference values are from an independent model on native HiGHS.
describeShared("rts24-linepack by shared", () => {
  test.each([
    ["cold", 2, 2_219_644, 3e-3],
    ["outage", 4, 2_212_171, 1e-2],
  ])("%s is near the best cost in %i exchanges", async (variant, rounds, reference, share) => {
    const flags = ["--method", "shared", "--gas-variant", variant, "--rounds", String(rounds)];
    const { summary, verdict } = await runAndVerify(RTS24, flags);
    expect(verdict.passed).toBe(true);
    expect(Math.abs(summary.electricityCost / reference - 1)).toBeLessThan(share);
  });

  test("with a look-ahead, a cold day after a mild one costs no more than it does alone", async () => {
    const folder = scratch();
    const profiles = join(folder, "gas/profiles.csv");
    cpSync(RTS24, folder, { recursive: true, filter: (path) => !path.endsWith("gas/profiles.csv") });
    const [header, ...rows] = readFileSync(join(RTS24, "gas/profiles.csv"), "utf8").trim().split("\n");
    const coldDay = rows.map((row, t) => {
      const [, , cool, cold] = row.split(",");
      return [25 + t, cold, cool, cold].join();
    });
    writeFileSync(profiles, [header, ...rows, ...coldDay].join("\n"));
    const { summary } = await runAndVerify(folder, [
      "--method",
      "shared",
      "--days",
      "2",
      "--look-ahead",
      "12",
    ]);
    expect(summary.days.map(({ status }) => status)).toEqual(["ok", "ok"]);
    expect(summary.days[0].electricityCost).toBeLessThan(1.01 * 1_880_386);
    expect(summary.days[1].electricityCost).toBeLessThan(1.01 * 2_219_644);
  });
});

describeShared.each(["admm", "admm-async"])("rts24-linepack by %s", (method) => {
  test.each([
    ["base", [], 1_880_386],
    ["cold", ["--gas-variant", "cold"], 2_219_644],
    ["outage", ["--gas-variant", "outage"], 2_212_171],
  ])("the %s day converges and verifies, at under 1.15 times the best cost", async (_, flags, reference) => {
    const { summary, verdict } = await runAndVerify(RTS24, ["--method", method, ...flags]);
    expect(summary.days[0].status).toBe("ok");
    expect(verdict.passed).toBe(true);
    expect(summary.electricityCost).toBeLessThan(1.15 * reference);
  });
});
