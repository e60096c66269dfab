import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { scratch } from "../support/folders.js";

/** Each file of the released package, with the names that it exported. The list never changes. */
const RELEASED = readFileSync(join(packageRoot, "tests/fixtures/released/paths.txt"), "utf8")
  .trim()
  .split("\n")
  .map((line) => line.split(" "))
  .map(([path, ...names]) => ({ path, names }));

const project = scratch();
mkdirSync(join(project, "node_modules"));
symlinkSync(packageRoot, join(project, "node_modules/gridpipe"), "junction");

/** The file that a user's project gets for a path in the package, if any. */
function resolved(path: string) {
  try {
    const file = createRequire(join(project, "script.js")).resolve(`gridpipe/${path}`);
    return relative(packageRoot, file).replaceAll("\\", "/");
  } catch {
    return undefined;
  }
}

const isCompiled = (path: string) => /^dist\/(?!bundle\/).*(?<!\/console)\.js$/.test(path);
const hasSource = (built: string) =>
  existsSync(join(packageRoot, built.replace(/^dist\/(.*)\.js$/, "$1.ts")));

test("every released path resolves: map a moved file in `exports`", () => {
  const lost = RELEASED.filter(({ path }) => {
    const file = resolved(path);
    if (!file || !isCompiled(path)) return !file;
    // An earlier build leaves a moved module behind in dist/.
    return !hasSource(file) || !resolved(path.replace(/\.js$/, ".d.ts"));
  });
  expect(lost.map(({ path }) => path)).toEqual([]);
});

test("every released value and type is still exported from its path", () => {
  const lines = RELEASED.filter(({ names }) => names.length > 0).map(({ path, names }, i) => {
    const types = names.flatMap((name) => name.match(/^type:(.*)/)?.[1] ?? []);
    const values = names.filter((name) => !name.startsWith("type:"));
    return [
      `import * as m${i} from "gridpipe/${path}";`,
      `import type { ${types.map((name) => `${name} as ${name}_${i}`)} } from "gridpipe/${path}";`,
      ...values.map((name) => `m${i}.${name};`),
    ].join(" ");
  });
  writeFileSync(join(project, "script.mts"), lines.join("\n"));
  const tsc = join(packageRoot, "node_modules/.bin/tsc");
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--pretty", "false"];
  const { stdout, status } = spawnSync(tsc, [...flags, "script.mts"], { cwd: project, encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

test("no new module is offered: map it to null in `exports`", () => {
  const released = new Set(RELEASED.map(({ path }) => path));
  // A module in a renamed folder may also be reached through the pattern for the old name.
  const added = readdirSync(join(packageRoot, "dist"), { recursive: true })
    .map((file) => `dist/${file}`.replaceAll("\\", "/"))
    .filter((path) => isCompiled(path) && hasSource(path))
    .flatMap((path) => [path, path.replace("/toolkit/", "/cli/").replace("/shared-limits/", "/shared/")])
    .filter((path) => !released.has(path));
  expect(added).toContain("dist/toolkit/library.js");
  const lines = [...new Set(added)].filter(resolved).map((path) => `"./${path.replace(/js$/, "*")}": null`);
  expect(lines).toEqual([]);
});
