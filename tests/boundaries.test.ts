import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../lib/package.js";

/** What each folder may not reach, directly or through other files. */
const FORBIDDEN: Record<string, RegExp> = {
  "services/gno/": /^(services\/(eno|orchestrator)|toolkit|cli)\//,
  "services/eno/": /^(services\/(gno|orchestrator)|toolkit|cli)\//,
  "services/orchestrator/": /^(services\/(gno|eno)|lib\/solver|toolkit|cli)\/|^highs$/,
  "lib/": /^(services|toolkit|cli)\//,
  "toolkit/": /^cli\//,
  "bench/": /^cli\//,
  "web/": /^cli\//,
  "toolkit/verify/": /\/(model|components)\/|^lib\/solver\/|^highs$/,
  // The reader of `exposure` guesses from messages alone, so it can open no store, file or case.
  "lib/exposure/reader/": /^lib\/(store|inputs|operator|tables)\/|^lib\/exposure\/(measure|replay)|^node:/,
  // Reading a case loads the components' rows, but must never start the solver.
  "services/gno/case/": /^highs$/,
  "services/eno/case/": /^highs$/,
  "toolkit/results/": /^highs$/,
};

/** Imports, re-exports, dynamic imports, and modules that start as workers. */
const REFERENCE = /\b(?:from|import)\s*\(?\s*["'`]([^"'`\s]+)["'`]|\bnew URL\(\s*["'`](\.[^"'`]+\.js)["'`]/g;

function referencesOf(file: string, source: string) {
  return [...source.matchAll(REFERENCE)]
    .map((match) => match[1] ?? match[2])
    .map((name) => (name.startsWith(".") ? posix.join(file, "..", name).replace(/\.js$/, ".ts") : name));
}

/** The shortest chain of imports from each folder to each file that is forbidden to it. */
function crossings(sources: Record<string, string>) {
  return Object.entries(FORBIDDEN).flatMap(([folder, forbidden]) => {
    const own = Object.keys(sources).filter((file) => file.startsWith(folder));
    const chains = new Map(own.map((file) => [file, file]));
    for (const [file, chain] of chains) {
      if (forbidden.test(file)) continue;
      for (const next of referencesOf(file, sources[file] ?? "")) {
        if (!chains.has(next)) chains.set(next, `${chain} > ${next}`);
      }
    }
    return [...chains].filter(([file]) => forbidden.test(file)).map(([, chain]) => chain);
  });
}

/** Chains of imports that come back to where they began. An import of types alone counts. */
function cycles(sources: Record<string, string>) {
  const found: string[] = [];
  const seen = new Set<string>();
  const visit = (file: string, chain: string[]) => {
    if (chain.includes(file)) found.push([...chain.slice(chain.indexOf(file)), file].join(" > "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of new Set(referencesOf(file, sources[file] ?? ""))) visit(next, [...chain, file]);
  };
  for (const file of Object.keys(sources)) visit(file, []);
  return found;
}

const files = ["lib", "services", "toolkit", "cli", "bench", "web"]
  .flatMap((top) => readdirSync(join(packageRoot, top), { recursive: true }).map((file) => `${top}/${file}`))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"));
const tree = Object.fromEntries(files.map((file) => [file, readFileSync(join(packageRoot, file), "utf8")]));

test("no source file crosses a boundary", () => {
  for (const folder of Object.keys(FORBIDDEN)) {
    expect(
      files.some((file) => file.startsWith(folder)),
      `${folder} has files`,
    ).toBe(true);
  }
  expect(crossings(tree)).toEqual([]);
});

test("no imports form a cycle", () => {
  expect(cycles(tree)).toEqual([]);
});

test("a cycle is caught, even through a type, and two ways to one file are no cycle", () => {
  const sources = {
    "lib/a.ts": 'import "./b.js"; import "./c.js";',
    "lib/b.ts": 'export * from "./c.js";',
  };
  expect(cycles(sources)).toEqual([]);
  expect(cycles({ ...sources, "lib/c.ts": 'import type { B } from "./b.js";' })).toEqual([
    "lib/b.ts > lib/c.ts > lib/b.ts",
  ]);
});

test.each([
  ["services/gno/a.ts", 'import { b } from "../eno/b.js";', "services/eno/b.ts"],
  ["services/eno/a.ts", 'import type {\n  B,\n} from "../gno/b.js";', "services/gno/b.ts"],
  ["services/orchestrator/a.ts", 'await import("../../lib/solver/b.js");', "lib/solver/b.ts"],
  ["services/orchestrator/a.ts", 'import highs from "highs";', "highs"],
  ["toolkit/a.ts", 'import type { B } from "../cli/b.js";', "cli/b.ts"],
  ["bench/a.ts", 'import { b } from "../cli/b.js";', "cli/b.ts"],
  ["services/gno/a.ts", 'import { b } from "../../toolkit/b.js";', "toolkit/b.ts"],
  ["lib/a.ts", 'export * from "../cli/b.js";', "cli/b.ts"],
  ["lib/a.ts", 'new Worker(new URL("../services/gno/b.js", import.meta.url));', "services/gno/b.ts"],
  ["toolkit/verify/a.ts", 'import "../../services/gno/components/b.js";', "services/gno/components/b.ts"],
  ["services/eno/case/a.ts", 'import "highs";', "highs"],
  ["toolkit/verify/a.ts", 'import "../../services/eno/model/b.js";', "services/eno/model/b.ts"],
])("%s is caught with %j", (file, source, target) => {
  expect(crossings({ [file]: source })).toEqual([`${file} > ${target}`]);
});

test("a crossing through an allowed file is caught", () => {
  const sources = {
    "services/orchestrator/a.ts": 'import "../../lib/b.js";',
    "lib/b.ts": 'import "./solver/c.js";',
  };
  expect(crossings(sources)).toEqual(["services/orchestrator/a.ts > lib/b.ts > lib/solver/c.ts"]);
});
