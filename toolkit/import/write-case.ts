import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { InputError, type Problem } from "../../lib/errors.js";
import { checkEverything } from "../case/check.js";
import { swapIn } from "../results/swap.js";
import type { CaseFile } from "./case-files.js";

export const NOTES_FILE = "import-notes.txt";

/** What a case is made of. Anything else in its folder is the user's, and stays. */
const ENTRIES = ["contract.yaml", "gas", "power", NOTES_FILE];

/** Refuses, before any work is done, a folder that the case should not go to. */
export function checkDestination(out: string, force: boolean, inputs: string[]): void {
  if (out === "") throw new InputError("--out is empty. Name a folder.");
  if (!existsSync(out)) return;
  if (!statSync(out).isDirectory())
    throw new InputError(`${out} is a file, and a case is a folder. Choose another --out.`);
  const present = readdirSync(out);
  if (present.length === 0) return;
  if (!present.includes("contract.yaml"))
    throw new InputError(`${out} is not empty, and is not a case. Choose another --out.`);
  if (!force)
    throw new InputError(`${out} already holds a case. Choose another --out, or add --force to replace it.`);
  const doomed = ENTRIES.map((entry) => join(realpathSync(out), entry) + sep);
  const lost = inputs.filter(existsSync).find((input) => {
    const path = realpathSync(input) + sep;
    return doomed.some((entry) => path.startsWith(entry) || path === dirname(entry) + sep);
  });
  if (lost)
    throw new InputError(`The new case would replace ${lost}, which it is made from. Choose another --out.`);
}

/** Writes the case aside and checks it there, so a refused import changes nothing. */
export function writeCase(out: string, files: Map<string, CaseFile>, notes: string): void {
  let made: string | undefined;
  let staging: string | undefined;
  try {
    made = mkdirSync(resolve(out), { recursive: true });
    staging = mkdtempSync(join(resolve(out), ".importing-"));
    for (const [path, { text }] of files) {
      mkdirSync(dirname(join(staging, path)), { recursive: true });
      writeFileSync(join(staging, path), text);
    }
    writeFileSync(join(staging, NOTES_FILE), notes);
    check(staging, files);
    swapIn(staging, out, ENTRIES);
    made = undefined;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    throw syscall
      ? new InputError(`The case cannot be written to ${out} (${code}). Choose another --out.`)
      : error;
  } finally {
    for (const folder of [staging, made]) if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs `gridpipe check`, and reports each problem at the line of the source that led to it. */
function check(staging: string, files: Map<string, CaseFile>): void {
  try {
    checkEverything(staging);
  } catch (error) {
    if (!(error instanceof InputError) || error.problems.length === 0) throw error;
    const local = (text: string) => text.replaceAll(staging + sep, "");
    const traced = ({ file, row, column, cause }: Problem): Problem => {
      const path = relative(staging, file).replaceAll(sep, "/");
      const origin = (line?: number) => files.get(path)?.origin(line) ?? { file: path };
      const sentence = local(cause).replace(
        /in row (\d+)/,
        (_, line) => `in row ${origin(Number(line)).row ?? line}`,
      );
      return {
        ...origin(row),
        cause: `As ${path}${column ? `, ${column}` : ""}: ${sentence}`,
        fix: "Correct the source.",
      };
    };
    throw new InputError(error.problems.map(traced));
  }
}
