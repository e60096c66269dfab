/**
 * A result's copy of a case that changed during the run. The copy itself is the first day's case. Its folder
 * `days/N` holds a half, with its contract, that took over on day N.
 */
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Side } from "../../lib/case/types.js";
import { InputError } from "../../lib/errors.js";
import { type InputFiles, writeInputFiles } from "../../lib/inputs/files.js";
import { SIDES } from "../../lib/results/tables.js";

const DAYS = "days";

/** Writes a result's copy of the case into a folder. */
export type CaseWriter = (copy: string) => void | Promise<void>;

/** Gives the case folder that holds a half on each day. */
export function caseOnDay(copy: string, side: Side): (day: number) => string {
  const names = existsSync(join(copy, DAYS)) ? readdirSync(join(copy, DAYS)) : [];
  const starts = names
    .filter((name) => /^[1-9]\d*$/.test(name) && existsSync(join(copy, DAYS, name, side)))
    .map(Number)
    .sort((a, b) => a - b);
  return (day) => {
    const start = starts.findLast((each) => each <= day);
    return start === undefined ? copy : join(copy, DAYS, `${start}`);
  };
}

/** Adds one operator's files, from `day` on or else from the start. */
export function writeDayCase(copy: string, files: InputFiles, day?: number): void {
  writeInputFiles(day === undefined ? copy : join(copy, DAYS, `${day}`), files);
}

/** Joins the copies in results that were fetched from the operators. Their contracts agreed on every day. */
export function joinedCases(copies: string[]): CaseWriter {
  for (const copy of copies) {
    if (!SIDES.some((side) => existsSync(join(copy, side)))) {
      throw new InputError(
        `${copy} holds no half of a case. Name a result that was fetched from an operator.`,
      );
    }
  }
  return (joined) => {
    for (const copy of copies) cpSync(copy, joined, { recursive: true });
  };
}
