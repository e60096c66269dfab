import { join } from "node:path";
import { expect, inject } from "vitest";
import { loadCase, loadResult, verify } from "../../toolkit/library.js";
import { deploy } from "../support/deployment.js";
import { RELEASED_CASE, RELEASED_MAIN, SETTINGS } from "./release.js";

export const releasedFolder = (name: string) => join(inject("releasedResults"), name);

/** The three services, of which `roles` run the released code and the rest today's. */
export function deployWithReleased(roles: readonly string[]) {
  const mains = Object.fromEntries(roles.map((role) => [role, RELEASED_MAIN]));
  return deploy(RELEASED_CASE, { operators: ["--disclose", "full"] }, mains);
}

/** Waits for a run, which must pass the verifier and cost, to the solver's gap, what the release alone makes it. */
export async function expectReleasedOutcome(system, id: string) {
  const run = await system.ended(id);
  expect(run.error).toBeUndefined();
  expect(run).toMatchObject({ state: "done", daysDone: SETTINGS.days });
  const result = await system.orchestrator.json(`/v1/runs/${id}/result`);
  const verdict = verify(result, loadCase(RELEASED_CASE));
  expect(verdict).toMatchObject({ violations: [], audited: ["gas", "power"], passed: true });

  for (const [i, day] of loadResult(releasedFolder(run.settings.method)).summary.days.entries()) {
    expect(Math.abs(result.summary.days[i].electricityCost / day.electricityCost - 1)).toBeLessThan(1e-4);
  }
  return result;
}
