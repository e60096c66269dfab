import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readAsset, TEMPLATE } from "../../lib/report/assets.js";
import type { ReportData, RunData, Sweep } from "../../lib/report/data.js";
import { fillTemplate } from "../../lib/report/page.js";
import { runData } from "../../lib/report/run-data.js";
import type { StudyAnswers } from "../../lib/report/study.js";
import type { RunResult } from "../../lib/run/result.js";
import { readExposure } from "../results/exposure-file.js";
import { CASE_COPY } from "../results/folder.js";
import { readHalves, verifyResult } from "../results/verify.js";
import { describeVerdict } from "../verify/describe.js";
import { hourlyCosts } from "./hourly-costs.js";
import { networkOf } from "./network.js";
import { insightInto } from "./shedding/explain.js";

/** Each of these writes `report.html` into `folder`, and returns its path. */
export function writeRunReport(
  folder: string,
  result: RunResult,
  caseFolder = join(folder, CASE_COPY),
): string {
  const run = { ...withCase(result, caseFolder, false), exposure: readExposure(folder) };
  return write(folder, { kind: "runs", runs: [run] });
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

export function writeStudyReport(folder: string, answers: StudyAnswers): string {
  return write(folder, { kind: "study", ...answers });
}

/** Adds what the case tells: the networks, the verdict, why load is shed and, for a comparison, each hour's cost. */
function withCase(result: RunResult, caseFolder: string, compared: boolean): RunData {
  const halves = readHalves(caseFolder, result);
  if (!halves.gas && !halves.power) return runData(result);
  const verdict = verifyResult(result, halves);
  const costs = compared && halves.power ? hourlyCosts(result, halves.power) : undefined;
  const network = networkOf(halves, result.summary.days.length, result.summary.days[0]?.day);
  // The units' states are known only from day 1 on, and the explanation takes one set of rules for the whole run.
  const changed = halves.onDay && halves.onDay(result.summary.days.length).power !== halves.power;
  const power = verdict.startsLate || changed ? undefined : halves.power;
  return {
    ...runData(result, network, costs, power && insightInto(result, power, network)),
    verdict: { passed: verdict.passed, lines: describeVerdict(verdict).split("\n") },
  };
}

function write(folder: string, data: ReportData): string {
  const file = join(folder, "report.html");
  writeFileSync(`${file}.part`, fillTemplate(readAsset(TEMPLATE), data));
  renameSync(`${file}.part`, file);
  return file;
}
