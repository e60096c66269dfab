import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe } from "vitest";
import { packageRoot } from "../../lib/package.js";

export const SIX_BUS = join(packageRoot, "cases/six-bus");

/** Third-party cases and benchmark files, which the project does not ship. */
export const SHARED = process.env.GRIDPIPE_SHARED ?? join(packageRoot, "../shared");

/** Skips where the third-party data is absent, except in CI, where that must fail. */
export const describeShared = describe.skipIf(!existsSync(SHARED) && !process.env.CI);

const made: string[] = [];
afterAll(() => {
  for (const folder of made) rmSync(folder, { recursive: true, force: true });
});

/** An empty folder that goes when the test file ends. */
export function scratch() {
  made.push(mkdtempSync(join(tmpdir(), "gridpipe-test-")));
  return made[made.length - 1];
}

/** A copy of six-bus to edit. */
export function copyOfSixBus() {
  const folder = join(scratch(), "case");
  cpSync(SIX_BUS, folder, { recursive: true });
  return folder;
}
