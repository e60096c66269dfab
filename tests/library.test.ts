import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../lib/package.js";
import {
  InputError,
  loadCase,
  loadResult,
  run,
  saveResult,
  UnfinishedRun,
  verify,
} from "../toolkit/library.js";
import { codeBlocks, readPage } from "./support/code-blocks.js";
import { scratch } from "./support/folders.js";
import { edit, shortCase } from "./support/short-case.js";

test("the manual's script runs in a project of its own, and has strict types", () => {
  const cwd = scratch();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packageRoot, join(cwd, "node_modules/gridpipe"), "junction");
  const [script] = codeBlocks(readPage("docs/library.md"), "js");
  writeFileSync(join(cwd, "script.mjs"), script);
  expect(execFileSync(process.execPath, ["script.mjs"], { cwd, encoding: "utf8" })).toMatch(
    /^1 282\d{3}\n2 282\d{3}\npassed trial.report\.html\n$/,
  );

  writeFileSync(join(cwd, "script.mts"), `${script}await run(sixBus, { method: "best" });\n`);
  const tsc = join(packageRoot, "node_modules/.bin/tsc");
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--pretty", "false"];
  const { stdout } = spawnSync(tsc, [...flags, "script.mts"], { cwd, encoding: "utf8" });
  expect(stdout).toMatch(/^script\.mts\S+ error TS\d+: Type '"best"' is not assignable[^\n]*\n$/);
});

test("a result is saved, read back and audited, and is not replaced unasked", async () => {
  const short = loadCase(shortCase());
  expect(short.gasVariants).toContain("congested");
  const result = await run(short, { method: "joint" });
  const out = join(scratch(), "result");
  saveResult(out, result, short);
  expect(() => saveResult(out, result, short)).toThrow(InputError);

  const read = loadResult(out);
  expect(verify(read, short).passed).toBe(true);
  read.tables[0]["gas/pipes"][0].flow += 100;
  expect(verify(read, short).violations.map(({ rule }) => rule)).toContain("weymouth");
});

test("bad cases and settings are refused by name", async () => {
  const folder = shortCase();
  const short = loadCase(folder);
  await expect(run(short, { days: 0 })).rejects.toThrow(/^days: /);
  await expect(run(short, { dayz: 2 })).rejects.toThrow(/dayz/);
  await expect(run(short, { rounds: 5 })).rejects.toThrow(/rounds needs --method shared/);
  await expect(run(short, { gasVariant: "congestd" })).rejects.toThrow(/Did you mean "congested"/);
  edit(folder, "power/units.csv", "G4,", ",");
  const problems = [expect.objectContaining({ row: 5, column: "id" })];
  expect(() => loadCase(folder)).toThrow(expect.objectContaining({ problems }));
});

test("an aborted run keeps its finished days", async () => {
  const abort = new AbortController();
  const onProgress = ({ type }) => type === "day" && abort.abort();
  const error = await run(loadCase(shortCase()), { days: 50 }, { signal: abort.signal, onProgress }).catch(
    (e) => e,
  );
  expect(error).toBeInstanceOf(UnfinishedRun);
  expect(error.partial.summary.days).toHaveLength(1);
});
