import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { version } from "../../lib/package.js";

/** Of a job, a case and a reply as they cross a queue. */
const JOB_FORMAT = 1;

/** All results of one study come from one version. Two installs of a release may have different solvers. */
export function studyVersion(): string {
  const manifest = join(createRequire(import.meta.url).resolve("highs"), "../../package.json");
  return `${version} (highs ${JSON.parse(readFileSync(manifest, "utf8")).version}, job format ${JOB_FORMAT})`;
}
