import { join } from "node:path";
import { expect, test } from "vitest";
import { describeShared, SHARED } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";

describeShared("Peru's national system, whose pipes lose almost no pressure", () => {
  test.each(["co", "shared", "joint"])("verifies under %s", async (method) => {
    const { verdict } = await runAndVerify(join(SHARED, "cases/peru-national"), ["--method", method]);
    expect(verdict.passed).toBe(true);
  });
});
