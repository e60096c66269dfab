// Opens the files for the verifier. The case's readers come with the components' rows, which the verifier must not
// import, so it is handed the case as plain data.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Side } from "../../lib/case/types.js";
import { InputError } from "../../lib/errors.js";
import { disclosedSides, SIDES } from "../../lib/results/tables.js";
import type { RunResult } from "../../lib/run/result.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { checkCase } from "../case/check.js";
import type { Halves } from "../verify/days.js";
import type { Verdict } from "../verify/verdict.js";
import { verifyResult } from "../verify/verify.js";
import { caseOnDay } from "./day-cases.js";
import { CASE_COPY, readResultFolder } from "./folder.js";

export { verifyResult };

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

/** The halves in a case folder that a result has tables for, with the run's variants, and each day's own. */
export function readHalves(caseFolder: string, { summary, tables }: RunResult): Halves {
  const { gasVariant, powerVariant } = summary.settings;
  const sides = disclosedSides(tables).filter((side) => existsSync(join(caseFolder, side)));
  const reader = <Half>(side: Side, read: (folder: string) => Half) => {
    const folderOn = caseOnDay(caseFolder, side);
    const first = sides.includes(side) ? read(caseFolder) : undefined;
    let last: { folder: string; half: Half } | undefined;
    return (day: number) => {
      const folder = folderOn(day);
      if (!first || folder === caseFolder) return first;
      if (last?.folder !== folder) last = { folder, half: read(folder) };
      return last.half;
    };
  };
  const gasOn = reader("gas", (folder) => readGasCase(folder, gasVariant));
  const powerOn = reader("power", (folder) => readPowerCase(folder, powerVariant));
  const onDay = (day: number) => ({ gas: gasOn(day), power: powerOn(day) });
  const changes = sides.some(
    (side) => caseOnDay(caseFolder, side)(summary.days.at(-1)?.day ?? 1) !== caseFolder,
  );
  return { ...onDay(1), ...(changes && { onDay }) };
}
