import { afterAll, beforeAll, describe, test } from "vitest";
import { METHODS, SETTINGS } from "./release.js";
import { deployWithReleased, expectReleasedOutcome } from "./support.js";

describe.each([
  ["the released GNO and today's ENO", ["gno"]],
  ["the released ENO and today's GNO", ["eno"]],
  ["the released orchestrator and today's operators", ["orchestrator"]],
])("%s", (_, released) => {
  let system;
  beforeAll(async () => {
    system = await deployWithReleased(released);
  });
  afterAll(() => system?.close());

  test.each(METHODS)("run `%s`", async (method) => {
    await expectReleasedOutcome(system, await system.start({ ...SETTINGS, method }));
  });
});
