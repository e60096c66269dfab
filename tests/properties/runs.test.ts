import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import YAML from "yaml";
import { Random } from "../../toolkit/generate/random.js";
import { scratch } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";
import { seeds, smallCase } from "./random-case.js";

/** A copy with the rows of every table, and the contract's units, in another order. */
function shuffled(source: string, random: Random) {
  const folder = scratch();
  cpSync(source, folder, { recursive: true });
  const rewrite = (path: string, change: (text: string) => string) =>
    writeFileSync(join(folder, path), change(readFileSync(join(folder, path), "utf8")));
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  for (const path of paths.filter((path) => path.endsWith(".csv"))) {
    rewrite(path, (text) => {
      const [header, ...rows] = text.trimEnd().split("\n");
      return [header, ...random.shuffled(rows)].join("\n");
    });
  }
  rewrite("contract.yaml", (text) => {
    const contract = YAML.parse(text);
    return YAML.stringify({ ...contract, units: contract.units.toReversed() });
  });
  return folder;
}

test.each(seeds(6))("seed %i: a run verifies, and the order of rows changes nothing in it", async (seed) => {
  const folder = smallCase(seed, seed < 3 ? {} : { linepack: true, gasStores: 1, batteries: 1 });
  const flags = [
    "--method",
    ["co", "do", "shared"][seed % 3],
    "--days",
    "2",
    ...(seed % 2 ? ["--demand-response"] : []),
  ];
  const first = await runAndVerify(folder, flags);
  expect(first.verdict.passed).toBe(true);
  const second = await runAndVerify(shuffled(folder, new Random(seed)), flags);
  expect(second.summary).toEqual(first.summary);
  expect(second.tables).toEqual(first.tables);
});
