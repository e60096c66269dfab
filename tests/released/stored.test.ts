import { appendFileSync, cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROLES } from "../../lib/identity/identity.js";
import { packageRoot } from "../../lib/package.js";
import { loadCase, loadResult, verify } from "../../toolkit/library.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { deploy } from "../support/deployment.js";
import { Staff } from "../support/staff.js";

/** One day of `shared`, as the first version of each format stored it. These files never change. */
const STORED = join(packageRoot, "tests/fixtures/released/format-1");
const RESULT = join(STORED, "result");

test("a stored result and its case still verify", () => {
  expect(verifyFolder(RESULT)).toMatchObject({ passed: true, audited: ["gas", "power"] });
});

test("a stored run keeps its day, and goes on", async () => {
  const services = await deploy(join(RESULT, "case"), { operators: ["--disclose", "full"] });
  onTestFinished(services.close);
  const restore = async (role) => {
    await services[role].stop();
    rmSync(services[role].data, { recursive: true });
    cpSync(join(STORED, `${role}.sqlite`), join(services[role].data, `${role}.sqlite`));
    await services[role].start();
  };
  await Promise.all(ROLES.map(restore));

  const { orchestrator, ended } = services;
  const [{ id }] = (await orchestrator.json("/v1/runs")).runs;
  await orchestrator.send(`/v1/runs/${id}/resume`, { days: 2 });
  expect(await ended(id)).toMatchObject({ state: "done", daysDone: 2 });
  const result = await orchestrator.json(`/v1/runs/${id}/result`);
  expect(result.summary.days[0]).toEqual(loadResult(RESULT).summary.days[0]);
  expect(verify(result, loadCase(join(RESULT, "case"))).passed).toBe(true);

  // The stored day's files were taken in at the start, so the case may change now.
  appendFileSync(join(services.halves.gno, "gas/loads.csv"), "works,1,10,,9\n");
  await orchestrator.send(`/v1/runs/${id}/resume`, { days: 3 });
  expect(await ended(id)).toMatchObject({ state: "done", daysDone: 3 });
  expect(verifyFolder(await new Staff(services.gno, id).fetch())).toMatchObject({
    violations: [],
    passed: true,
  });
});
