import { existsSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readAsset, TEMPLATE } from "../../lib/report/assets.js";
import type { RunData } from "../../lib/report/data.js";
import { fillTemplate } from "../../lib/report/page.js";
import { runData } from "../../lib/report/run-data.js";
import { disclosedSides } from "../../lib/results/tables.js";
import type { RunResult } from "../../lib/run/result.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { CASE_COPY } from "../results/folder.js";
import { describeVerdict } from "../verify/describe.js";
import { verifyResult } from "../verify/verify.js";
import { networkOf } from "./network.js";

/** Writes `report.html` into `folder`, and returns its path. */
export function writeRunReport(
  folder: string,
  result: RunResult,
  caseFolder = join(folder, CASE_COPY),
): string {
  const file = join(folder, "report.html");
  writeFileSync(`${file}.part`, fillTemplate(readAsset(TEMPLATE), withCase(result, caseFolder)));
  renameSync(`${file}.part`, file);
  return file;
}

/** Adds what the case tells: the networks and the verdict. */
function withCase(result: RunResult, caseFolder: string): RunData {
  const { gasVariant, powerVariant } = result.summary.settings;
  const sides = disclosedSides(result.tables).filter((side) => existsSync(join(caseFolder, side)));
  if (sides.length === 0) return runData(result);
  const halves = {
    gas: sides.includes("gas") ? readGasCase(caseFolder, gasVariant) : undefined,
    power: sides.includes("power") ? readPowerCase(caseFolder, powerVariant) : undefined,
  };
  const verdict = verifyResult(result, halves);
  return {
    ...runData(result, networkOf(halves)),
    verdict: { passed: verdict.passed, lines: describeVerdict(verdict).split("\n") },
  };
}
