import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Side } from "../../lib/case/types.js";
import { InputError } from "../../lib/errors.js";
import { disclosedSides, SIDES } from "../../lib/results/tables.js";
import type { RunResult } from "../../lib/run/result.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { checkCase } from "../case/check.js";
import { CASE_COPY, readResultFolder } from "../results/folder.js";
import { Audit } from "./audit.js";
import { checkDays, type Halves } from "./days.js";
import { checkSummary } from "./summary.js";
import type { Verdict } from "./verdict.js";

/** Audits each side that has both its tables in `result` and its half, with the run's variant, in `halves`. */
export function verifyResult(result: RunResult, halves: Halves): Verdict {
  const { summary } = result;
  const disclosed = disclosedSides(result.tables);
  const audited = disclosed.filter((side) => halves[side] !== undefined);
  const audit = new Audit();
  checkSummary(audit, summary);
  const { weymouthResidual, notes } = checkDays(audit, result, {
    gas: audited.includes("gas") ? halves.gas : undefined,
    power: audited.includes("power") ? halves.power : undefined,
  });
  const unsolvedDays = summary.days
    .filter(({ status }) => status !== "ok")
    .map(({ day, status }) => ({ day, status }));

  let outcome: Verdict["outcome"] = "passed";
  if (audit.findings.violationCount > 0) outcome = "failed";
  else if (audited.length === 0) outcome = "unaudited";
  else if (unsolvedDays.length > 0) outcome = "unsolved";
  return {
    passed: outcome === "passed",
    outcome,
    audited,
    ...audit.findings,
    weymouthResidual,
    unsolvedDays,
    notes: [...scopeNotes(disclosed, audited), ...notes],
  };
}

function scopeNotes(disclosed: Side[], audited: Side[]): string[] {
  return SIDES.filter((side) => !audited.includes(side)).map((side) => {
    const reason = disclosed.includes(side)
      ? `the case has no ${side} half`
      : `the result has no ${side} tables`;
    return `The ${side} side${audited.length > 0 ? " and the coupling were" : " was"} not audited: ${reason}.`;
  });
}

/** Audits a result folder against its own copy of the case, or against `caseFolder`. */
export function verifyFolder(folder: string, caseFolder?: string): Verdict {
  const result = readResultFolder(folder);
  const source = caseFolder ?? join(folder, CASE_COPY);
  const disclosed = disclosedSides(result.tables);
  const halves = SIDES.filter((side) => existsSync(join(source, side)));
  // A result's own copy has just the halves that it had tables for, so a difference means lost files.
  const lost = SIDES.find((side) => halves.includes(side) !== disclosed.includes(side));
  const sides = disclosed.filter((side) => halves.includes(side));
  if (disclosed.length > 0 && sides.length === 0) {
    throw new InputError(`${source} does not hold the case of this result. Name the case with --case.`);
  }
  if (caseFolder === undefined && lost !== undefined) {
    const file = join(disclosed.includes(lost) ? source : folder, lost);
    throw new InputError([
      { file, cause: "These tables are missing.", fix: "Restore them, or run the case again." },
    ]);
  }
  const { gasVariant, powerVariant } = result.summary.settings;
  if (sides.length === SIDES.length) checkCase(source, { gasVariant, powerVariant });
  return verifyResult(result, readHalves(source, result));
}

/** The halves in a case folder that a result has tables for, with the run's variants. */
export function readHalves(caseFolder: string, { summary, tables }: RunResult): Halves {
  const { gasVariant, powerVariant } = summary.settings;
  const sides = disclosedSides(tables).filter((side) => existsSync(join(caseFolder, side)));
  return {
    gas: sides.includes("gas") ? readGasCase(caseFolder, gasVariant) : undefined,
    power: sides.includes("power") ? readPowerCase(caseFolder, powerVariant) : undefined,
  };
}
