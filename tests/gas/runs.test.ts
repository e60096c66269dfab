import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { describeShared, SHARED, SIX_BUS } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";

async function okDay(folder: string, flags: string) {
  const { summary } = await runAndVerify(folder, flags.split(" "));
  expect(summary.days[0].status).toBe("ok");
  return summary.days[0];
}

const apart = (cost: number | undefined, reference: number) => Math.abs((cost ?? 0) / reference - 1);

describe("shared limits on six-bus", () => {
  it("reach the best cost in one exchange when congested", async () => {
    const day = await okDay(SIX_BUS, "--method shared --gas-variant congested");
    expect(day).toMatchObject({ exchanges: 1, loadShed: expect.closeTo(0, 6) });
    expect(apart(day.electricityCost, 282_195)).toBeLessThan(1e-3);
  });

  it.each([1, 3])("schedule around forced flow with --rounds %d", async (rounds) => {
    const day = await okDay(SIX_BUS, `--method shared --gas-variant narrow --rounds ${rounds}`);
    expect(day.exchanges).toBe(1);
  });
});

describeShared("rts24-gaslib40 on a cold day", () => {
  const folder = join(SHARED, "cases/rts24-gaslib40");

  it("comes within 0.5% of the best known cost with shared limits", async () => {
    const day = await okDay(folder, "--method shared --gas-variant cold");
    expect(day.exchanges).toBe(1);
    expect(apart(day.electricityCost, 2_260_030)).toBeLessThan(5e-3);
  });

  it("verifies with Algorithm 1", async () => {
    await okDay(folder, "--gas-solver scp --gas-variant cold");
  });
});
