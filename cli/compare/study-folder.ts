import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../lib/errors.js";
import { ExitCode } from "../../lib/service/program.js";
import { formatCsv } from "../../lib/tables/write.js";
import type { Trial } from "../../toolkit/compare/trial.js";
import { chooseFolder, type OutputFlags } from "../run/deliver.js";

export type Study = "compare" | "sweep";

/** The folder for a study's table. With `--force` it may hold an earlier study of the same kind. */
export function chooseStudyFolder(flags: OutputFlags, study: Study): string {
  const { out, force } = flags;
  if (out === undefined || !existsSync(join(out, `${study}.csv`))) return chooseFolder({ out }, study);
  if (force) return out;
  throw new InputError(`${out} already holds a result. Choose another --out, or add --force to replace it.`);
}

/** Writes a study's table, and sets the exit code from its trials. */
export function finishStudy(
  folder: string,
  study: Study,
  rows: Record<string, string | number | undefined>[],
  trials: Trial[],
): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${study}.csv`), formatCsv(Object.keys(rows[0]), rows));
  console.error(`\nThe result is in ${folder}`);
  if (trials.some(({ verdict }) => verdict.outcome === "unsolved")) process.exitCode = ExitCode.unsolvedDay;
  if (trials.some(({ verdict }) => verdict.outcome === "failed")) process.exitCode = ExitCode.failed;
}
