import { join } from "node:path";
import { expect } from "vitest";
import { readResultFolder } from "../../toolkit/results/folder.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { gridpipe } from "./cli.js";
import { scratch } from "./folders.js";

/** Runs the real command, and audits the folder that it wrote. */
export async function runAndVerify(caseFolder: string, flags: string[]) {
  const out = join(scratch(), "result");
  const { code, stderr } = await gridpipe(["run", caseFolder, ...flags, "--out", out]);
  expect([0, 3], stderr).toContain(code);
  const verdict = verifyFolder(out);
  expect(verdict).toMatchObject({ violations: [], audited: ["gas", "power"], passed: code === 0 });
  return { ...readResultFolder(out), verdict, out };
}
