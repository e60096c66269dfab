import { join } from "node:path";
import { expect, test } from "vitest";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { runTrial } from "../../toolkit/compare/trial.js";
import { describeShared, SHARED } from "../support/folders.js";

describeShared("rts24-gaslib40 on a cold day", () => {
  test.each(["joint", "admm", "admm-async"])("%s gives a verified schedule", async (method) => {
    const settings = runSettingsSchema.parse({ method, gasVariant: "cold" });
    const { verdict } = await runTrial(join(SHARED, "cases/rts24-gaslib40"), settings);
    expect(verdict).toMatchObject({ outcome: "passed", audited: ["gas", "power"] });
  });
});
