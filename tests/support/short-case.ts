import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { copyOfSixBus } from "./folders.js";

/** Replaces text in a file, and fails if the text is not there. */
export function edit(folder, file, from, to) {
  const before = readFileSync(join(folder, file), "utf8");
  const after = before.replace(from, to);
  if (after === before) throw new Error(`${file} has no ${from}`);
  writeFileSync(join(folder, file), after);
}

/** Six-bus in days of four hours: quick to solve, and each day differs from the one before. */
export function shortCase() {
  const folder = copyOfSixBus();
  edit(folder, "contract.yaml", "periodsPerDay: 24", "periodsPerDay: 4");
  edit(folder, "power/settings.yaml", /demandResponse:[\s\S]*/, "");
  return folder;
}
