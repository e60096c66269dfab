/** A study's folder: its store, its table, its report, and the full results that it keeps. */
import { copyFileSync, existsSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../lib/errors.js";
import { storeFile } from "../../lib/store/store.js";
import { quote } from "../../lib/tables/names.js";
import { formatCsv } from "../../lib/tables/write.js";
import { writeRunReport } from "../report/write.js";
import { checkResultFolder, removeResultFolder, writeResultFolder } from "../results/folder.js";
import { withCaseText } from "../scenarios/case-text.js";
import { applyChanges } from "../scenarios/change.js";
import type { Scenario } from "./plan.js";
import { unpackResult } from "./reply.js";
import type { StudyRow } from "./rows.js";
import { STORE_NAME, type StudyStore } from "./store.js";
import { studyVersion } from "./version.js";

/** How many of the worst scenarios the report lists. Their folders get reports of their own. */
export const WORST_LISTED = 10;

const TABLE = "study.csv";

/** Refuses a folder that holds anything but a study. */
export function checkStudyFolder(out: string): void {
  if (out !== "" && existsSync(storeFile(out, STORE_NAME))) return;
  const entries = existsSync(join(out, "/")) && out !== "" ? readdirSync(out) : [];
  if (entries.length === 0) checkResultFolder(out, false);
  // A study that was killed as it began has left no more than these.
  else if (!entries.every((name) => /^study\.(lock|sqlite\.new(-journal)?)$/.test(name)))
    throw new InputError(`${out} is not empty, and holds no study. Choose another --out.`);
}

/** Takes up the study that the store holds, or begins one, and returns its id. */
export function resumeOrBegin(store: StudyStore, scenarios: Scenario[], out?: string, force = false): string {
  const [earlier, version] = [store.identity(), studyVersion()];
  if (!earlier || out === undefined) return store.begin(version);
  const finished = store.finished();
  if (force) {
    for (const { folder } of finished.values()) if (folder) removeResultFolder(join(out, folder));
    for (const file of [TABLE, "report.html"]) rmSync(join(out, file), { force: true });
    return store.begin(version);
  }
  const refuse = (cause: string) =>
    new InputError(`${out} holds ${cause}. Choose another --out, or add --force to replace it.`);
  if (earlier.version !== version)
    throw refuse(`a study by gridpipe ${earlier.version}, and this is ${version}`);
  for (const { id } of scenarios) finished.delete(id);
  const other = [...finished.values()].find(({ trial }) => trial);
  if (other)
    throw refuse(`another study: its scenario ${quote(other.name)} is not among these, or had other inputs`);
  return earlier.id;
}

/** Writes the result folder of each of these scenarios whose full result is in the store. */
export function writeKeptResults(out: string, store: StudyStore, kept: Scenario[], caseFolder: string): void {
  const licence = join(caseFolder, "LICENSE");
  for (const [rank, { id, name, base, changes, settings }] of kept.entries()) {
    const packed = store.packed(id);
    if (packed === undefined) continue;
    const result = unpackResult(packed);
    // The id keeps apart names that differ only in case, or in signs that no file's name may hold.
    const folder = `scenarios/${settings.method}-${name.replace(/[^\w-]+/g, "_").slice(0, 40)}-${id.slice(0, 8)}`;
    withCaseText(applyChanges(base, changes, settings), (changed) => {
      if (existsSync(licence)) copyFileSync(licence, join(changed, "LICENSE"));
      writeResultFolder(join(out, folder), result, changed);
    });
    if (rank < WORST_LISTED) writeRunReport(join(out, folder), result);
    store.moved(id, folder);
  }
}

export function writeStudyTable(out: string, rows: StudyRow[]): void {
  const file = join(out, TABLE);
  writeFileSync(`${file}.part`, formatCsv(Object.keys(rows[0]), rows));
  renameSync(`${file}.part`, file);
}
