import type { RunSettings } from "../../lib/run/settings.js";
import { type CaseText, readCaseText, writeCaseText } from "../scenarios/case-text.js";
import { applyChanges, demandSound } from "../scenarios/change.js";
import type { Changes } from "../scenarios/input.js";
import type { Job } from "../study/job.js";
import type { Axis } from "./axis.js";

/** The job of one point, checked. */
export function pointJob(base: CaseText, settings: RunSettings, axes: Axis[], values: number[]): Job {
  const changes: Changes = axes.map(({ name }, index) => [name, String(values[index])]);
  demandSound(base, changes, settings, `With ${changes.map((change) => change.join("=")).join(" and ")}`);
  return { base, changes, settings };
}

/** Writes a copy of the case with one point's values in it, checks it, and returns the settings that run it. */
export function writePoint(
  caseFolder: string,
  copy: string,
  settings: RunSettings,
  axes: Axis[],
  values: number[],
): RunSettings {
  const { base, changes } = pointJob(readCaseText(caseFolder, settings), settings, axes, values);
  writeCaseText(copy, applyChanges(base, changes, settings));
  return settings;
}
