import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { gridpipe } from "../support/cli.js";
import { scratch } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";
import { edit, shortCase } from "../support/short-case.js";

let source: string;
let original: string;

beforeAll(async () => {
  source = shortCase();
  original = (await runAndVerify(source, ["--gas-variant", "congested", "--days", "2"])).out;
});

function copy(...without: string[]) {
  const folder = scratch();
  cpSync(original, folder, { recursive: true });
  for (const entry of without) rmSync(join(folder, entry), { recursive: true });
  return folder;
}

test("a result passes with nothing but its own folder", async () => {
  const { code, stdout } = await gridpipe(["verify", copy()]);
  expect(stdout).toMatch(/^Passed: .* both networks .*\nLargest Weymouth residual: \d/);
  expect(code).toBe(0);
});

test("a violation of the run's variant exits with 1, and --json gives its place", async () => {
  const folder = copy();
  edit(folder, "case/gas/settings.yaml", "flow_max: 3800", "flow_max: 100");
  const { code, stdout } = await gridpipe(["verify", folder, "--json"]);
  expect(JSON.parse(stdout).violations[0]).toMatchObject({ rule: "flow-limit", day: 1, period: 1, id: "1" });
  expect(code).toBe(1);
});

test("a day that is not ok exits with 3", async () => {
  const folder = copy();
  edit(folder, "summary.json", '"ok"', '"not-converged"');
  expect(await gridpipe(["verify", folder])).toMatchObject({
    code: 3,
    stdout: expect.stringContaining("Not passed: day 1 is not-converged"),
  });
});

test("an operator audits its own half against its own case", async () => {
  const { code, stdout } = await gridpipe(["verify", copy("case", "power"), "--case", source]);
  expect(stdout).toContain("the gas side alone");
  expect(code).toBe(0);
});

test("totals alone do not pass", async () => {
  const { code, stdout } = await gridpipe(["verify", copy("case", "gas", "power")]);
  expect(stdout).toContain("nothing could be audited");
  expect(code).toBe(1);
});

test.each([
  ["summary.json", "summary.json: The file is missing"],
  ["case", "Name the case with --case"],
  ["gas", "These tables are missing"],
])("a result without its %s exits with 2", async (entry, message) => {
  expect(await gridpipe(["verify", copy(entry)])).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
