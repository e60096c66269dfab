import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gridpipe } from "../support/cli.js";
import { scratch } from "../support/folders.js";
import { edited, fixture, imported, refusal, succeeds, written } from "./support.js";

const [GRID, PIPES] = [fixture("grid.m"), fixture("pipes.m")];

test("the notes go to the terminal and into a case that passes check", async () => {
  const out = join(scratch(), "new/case");
  const stdout = await succeeds("import", GRID, PIPES, fixture("links.csv"), "--out", out);
  const notes = readFileSync(join(out, "import-notes.txt"), "utf8");
  expect(notes).toMatch(/Ignored\n.*Assumed\n/s);
  expect(stdout).toContain(notes);
  expect(readdirSync(out)).toEqual(["contract.yaml", "gas", "import-notes.txt", "power"]);
  await succeeds("check", out);
});

test("bad input exits with 2, and leaves nothing behind", async () => {
  const parent = scratch();
  const file = edited("grid.m", ["200\t0", "200\t300"]);
  const { code, stdout, stderr } = await gridpipe(["import", file, "--out", join(parent, "a/b")]);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^\S+grid.m, row 11: .*p_min \(300\) is above p_max \(200\).*\n$/);
  expect(readdirSync(parent)).toEqual([]);
});

test("a case is replaced only with --force, and only by a good one", () => {
  const { out } = imported([GRID]);
  writeFileSync(join(out, "mine.txt"), "");
  const contract = () => readFileSync(join(out, "contract.yaml"), "utf8");
  expect(refusal([PIPES], { out })).toMatch(/--force/);
  expect(refusal([edited("pipes.m", ["1 1 2 0.5", "1 1 7 0.5"])], { out, force: true })).toMatch(/no id "7"/);
  expect(refusal([out, fixture("hours.csv")], { out, force: true })).toMatch(/which it is made from/);
  expect(contract()).toContain("name: grid");

  imported([PIPES], { out, force: true });
  expect(contract()).toContain("name: pipes");
  expect(readdirSync(out)).toEqual(["contract.yaml", "gas", "import-notes.txt", "mine.txt"]);
});

test("a folder that is no case is never replaced", () => {
  const out = scratch();
  mkdirSync(join(out, "power"));
  expect(refusal([GRID], { out, force: true })).toMatch(/is not a case/);
  expect(existsSync(join(out, "power"))).toBe(true);
  expect(refusal([GRID], { out: join(GRID, "below") })).toMatch(/cannot be written/);
});

test("files and flags that make no case are refused", () => {
  expect(refusal([written("a.m", "")])).toMatch(/empty/);
  expect(refusal([written("a.json", '{"name": 1}')])).toMatch(/not recognised/);
  expect(refusal([written("a.bin", Buffer.from([77, 65, 84, 0, 0, 1]))])).toMatch(/binary/);
  expect(refusal([written("a.mat", "MATLAB 5.0")])).toMatch(/savecase/);
  expect(refusal([join(scratch(), "absent.m")])).toMatch(/missing/);
  expect(refusal([GRID, fixture("day.json")])).toMatch(/gives the power half already/);
  expect(refusal([fixture("hours.csv")])).toMatch(/None of the files is a network/);
  expect(refusal([PIPES], { commit: true })).toMatch(/--commit applies only to a MATPOWER file/);
});

test.each<[string, () => string | Buffer, RegExp]>([
  ["bytes", () => Buffer.alloc(33 * 2 ** 20, " "), /limit of 32 MiB/],
  ["JSON depth", () => "[".repeat(1e6), /nested more than 32/],
  ["JSON values", () => `[${"0,".repeat(1e6)}0]`, /limit of 1000000 values/],
  ["XML depth", () => "<a>".repeat(1e5) + "</a>".repeat(1e5), /nested more than 32/],
  ["XML tags", () => `<a>${"<b/>".repeat(1e6)}</a>`, /limit of 1000000 tags/],
  ["MATLAB depth", () => `mpc.bus = ${"[".repeat(1e6)}`, /row 1: /],
  ["MATLAB rows", () => `mpc.bus = [${"1;".repeat(1e6)}]`, /limit of 1000000 rows/],
  ["MATLAB columns", () => `mpc.bus = [${"1 ".repeat(1e5)}]`, /limit of 10000 values/],
])("the limit on %s holds", (_, content, message) => {
  expect(refusal([written("big.txt", content())])).toMatch(message);
});
