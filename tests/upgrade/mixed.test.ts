import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { statementOf } from "../../toolkit/disclosures/statement.js";
import { loadCase, verify } from "../../toolkit/library.js";
import { deploy } from "../support/deployment.js";
import { caseOf, WINDY } from "../support/small-case.js";
import { datedSixBus } from "../time/support.js";
import { METHODS, RELEASED_CASE, RELEASED_MAIN, SETTINGS } from "./release.js";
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

  test("refuse look-ahead by name, before an operator opens the run", async () => {
    const before = await system.gno.json("/v1/runs");
    const { id, error } = await system.orchestrator.json("/v1/runs", { lookAhead: 6 });
    if (released[0] === "orchestrator") expect(error).toContain("lookAhead");
    else {
      expect((await system.ended(id)).error).toEqual({
        code: "NO_LOOK_AHEAD",
        message: expect.stringContaining(`The ${released[0].toUpperCase()} is too old for --look-ahead`),
      });
    }
    expect(await system.gno.json("/v1/runs")).toEqual(before);
  });

  test("refuse N-1 by name, unless only the GNO is old", async () => {
    const { id, error } = await system.orchestrator.json("/v1/runs", { n1: true });
    if (released[0] === "orchestrator") expect(error).toContain("n1");
    else expect((await system.ended(id)).error?.code).toBe(released.includes("eno") ? "NO_N_1" : undefined);
  });

  test("refuse a live run by name", async () => {
    const { id, error } = await system.orchestrator.json("/v1/runs", { live: true });
    if (released[0] === "orchestrator") expect(error).toContain('"live"');
    else {
      expect((await system.ended(id)).error).toEqual({
        code: "NO_LIVE_RUNS",
        message: expect.stringContaining(`The ${released[0].toUpperCase()} is too old for live runs`),
      });
    }
  });
});

test("the released orchestrator coordinates ADMM on injections, which are only further rows to it", async () => {
  const folder = caseOf(WINDY);
  const system = await deploy(
    folder,
    { operators: ["--disclose", "full", "--admm"] },
    { orchestrator: RELEASED_MAIN },
  );
  onTestFinished(system.close);
  const { id, summary } = await system.run({ method: "admm" });
  expect(summary.electricityCost).toBeCloseTo(50 * 20 - 30 * 10, 1);
  const result = await system.orchestrator.json(`/v1/runs/${id}/result`);
  expect(verify(result, loadCase(folder))).toMatchObject({ violations: [], passed: true });
});

test("a policy's refusal ends a run of the released orchestrator and ENO at once, and they go on", async () => {
  const policy = ["--methods", "co", "--max-runs-per-day", "1"];
  const released = { orchestrator: RELEASED_MAIN, eno: RELEASED_MAIN };
  const system = await deploy(RELEASED_CASE, { gno: policy }, released);
  onTestFinished(system.close);
  expect((await system.run({ method: "shared" })).error.code).toBe("NOT_OFFERED");
  expect((await system.run({})).state).toBe("done");
  expect((await system.run({})).error.code).toBe("NOT_OFFERED");
  const [gno, eno] = await Promise.all([system.gno, system.eno].map(({ data }) => statementOf({ data })));
  expect(gno.messages.map(({ kind }) => kind)).toContain("acceptance");
  expect(gno.messages).toEqual(eno.messages);
});

test("today's operators refuse a dated case by name to the released orchestrator", async () => {
  const system = await deploy(
    datedSixBus(24),
    { operators: ["--disclose", "full"] },
    { orchestrator: RELEASED_MAIN },
  );
  onTestFinished(system.close);
  expect(await system.run({})).toMatchObject({
    daysDone: 0,
    error: { code: "BAD_CASE", message: expect.stringContaining("too old for a contract with firstDay") },
  });
});
