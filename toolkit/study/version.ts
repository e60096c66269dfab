import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { packageRoot, version } from "../../lib/package.js";

/** All results of one study come from one build. Two installs of a release may have different solvers. */
export function studyVersion(): string {
  const manifest = join(createRequire(import.meta.url).resolve("highs"), "../../package.json");
  const build = readFileSync(join(packageRoot, "dist/build-id"), "utf8");
  return `${version} (build ${build}, highs ${JSON.parse(readFileSync(manifest, "utf8")).version})`;
}
