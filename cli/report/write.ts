import { existsSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readAsset, TEMPLATE } from "../../lib/report/assets.js";
import type { ReportData, RunData, Sweep } from "../../lib/report/data.js";
import { fillTemplate } from "../../lib/report/page.js";
import { runData } from "../../lib/report/run-data.js";
import { disclosedSides } from "../../lib/results/tables.js";
import type { RunResult } from "../../lib/run/result.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { CASE_COPY } from "../results/folder.js";
import { describeVerdict } from "../verify/describe.js";
import { verifyResult } from "../verify/verify.js";
import { hourlyCosts } from "./hourly-costs.js";
import { networkOf } from "./network.js";

/** Each of these writes `report.html` into `folder`, and returns its path. */
export function writeRunReport(
  folder: string,
  result: RunResult,
  caseFolder = join(folder, CASE_COPY),
): string {
  return write(folder, { kind: "runs", runs: [withCase(result, caseFolder, false)] });
}

export function writeComparisonReport(
  folder: string,
  runs: { result: RunResult; seconds?: number }[],
  caseFolder: string,
): string {
  const shown = runs.map(({ result, seconds }) => ({ ...withCase(result, caseFolder, true), seconds }));
  return write(folder, { kind: "runs", runs: shown });
}

export function writeSweepReport(folder: string, sweep: Sweep): string {
  return write(folder, { kind: "sweep", ...sweep });
}

/** Adds what the case tells: the networks, the verdict and, for a comparison, each hour's cost. */
function withCase(result: RunResult, caseFolder: string, compared: boolean): RunData {
  const { gasVariant, powerVariant } = result.summary.settings;
  const sides = disclosedSides(result.tables).filter((side) => existsSync(join(caseFolder, side)));
  if (sides.length === 0) return runData(result);
  const halves = {
    gas: sides.includes("gas") ? readGasCase(caseFolder, gasVariant) : undefined,
    power: sides.includes("power") ? readPowerCase(caseFolder, powerVariant) : undefined,
  };
  const verdict = verifyResult(result, halves);
  const costs = compared && halves.power ? hourlyCosts(result, halves.power) : undefined;
  return {
    ...runData(result, networkOf(halves), costs),
    verdict: { passed: verdict.passed, lines: describeVerdict(verdict).split("\n") },
  };
}

function write(folder: string, data: ReportData): string {
  const file = join(folder, "report.html");
  writeFileSync(`${file}.part`, fillTemplate(readAsset(TEMPLATE), data));
  renameSync(`${file}.part`, file);
  return file;
}
