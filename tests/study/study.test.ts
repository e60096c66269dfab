import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { changeCase, loadCase, run, saveResult, study, verify } from "../../toolkit/library.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { describeBrowser, picture, visit } from "../browser/browser.js";
import { scratch } from "../support/folders.js";
import { shortCase } from "../support/short-case.js";
import { studyTable } from "./support.js";

const LOAD = "scale.power.loads.*.demand";
const ODD_NAME = "=1+1 ../<img src=x onerror=alert(1)>";
const SCENARIOS = [
  { scenario: "mild" },
  { scenario: ODD_NAME, [LOAD]: 2 },
  { scenario: "dark", [LOAD]: 0.01, method: "co" },
  { scenario: "dear", "contract.units.G1.price": 5 },
  { scenario: "mild again" },
];

const base = loadCase(shortCase());
const out = join(scratch(), "study");
const options = { methods: ["co", "joint"], jobs: 1, keep: 2, out };
const counts = [];
let [stopped, whole] = [];

beforeAll(async () => {
  const stop = new AbortController();
  const onProgress = ({ stage, done }) => stage === "running" && done === 3 && stop.abort();
  stopped = await study(base, SCENARIOS, {}, { ...options, signal: stop.signal, onProgress });
  const note = ({ stage, done }) => stage === "running" && counts.push(done);
  whole = await study(base, SCENARIOS, {}, { ...options, onProgress: note });
});

const rowOf = (name, by = "co") =>
  whole.rows.find(({ scenario, method }) => scenario === name && method === by);

test("a study that is stopped keeps what it finished, and goes on from there", () => {
  expect(stopped.rows.map(({ status }) => status)).toEqual([
    ...Array(3).fill("ok"),
    ...Array(6).fill("pending"),
  ]);
  expect([counts, whole.answers.pending]).toEqual([[3, 4, 5, 6, 7, 8, 9], 0]);
  expect(whole.rows.slice(0, 2)).toEqual(
    stopped.rows.slice(0, 2).map((row) => ({ ...row, result: undefined })),
  );
});

test("a scenario that fails is a row with its reason, and the others are verified and paired", () => {
  expect(rowOf("dark")).toMatchObject({ status: "failed", reason: expect.stringContaining("no schedule") });
  expect(whole.rows.filter(({ verified }) => verified === "passed")).toHaveLength(8);
  const [co, joint] = [rowOf("dear"), rowOf("dear", "joint")];
  expect(co.excessOverJoint).toBeCloseTo(co.electricityCost / joint.electricityCost - 1, 12);
  const { methods, pairs } = whole.answers;
  expect(methods[0]).toMatchObject({
    finished: 5,
    passed: 4,
    figures: { chanceOfShedding: { value: 0.25 } },
  });
  expect(methods[0].figures.loadShed.value).toBeCloseTo(rowOf(ODD_NAME).loadShed / 4);
  expect(pairs).toMatchObject([{ method: "joint", against: "co", count: 4 }]);
  expect(pairs[0].cost.value).toBeCloseTo(methods[1].figures.cost.value - methods[0].figures.cost.value);
});

test("a warm worker's result is that of a single run on a case that was changed in memory", async () => {
  const same = ({ scenario: _, seconds: __, ...figures }) => figures;
  expect(same(rowOf("mild again"))).toEqual(same(rowOf("mild")));
  const dear = changeCase(base, { "contract.units.G1.price": 5 });
  expect([base, dear].map(({ contract }) => contract.units[0].price)).toEqual([3.5, 5]);
  const result = await run(dear);
  const { electricityCost, gasCost, bytesExchanged } = result.summary;
  expect(rowOf("dear")).toMatchObject({ electricityCost, gasCost, bytesExchanged });
  expect([dear, base].map((each) => verify(result, each).passed)).toEqual([true, false]);
  const saved = scratch();
  saveResult(saved, result, dear);
  expect(verifyFolder(saved).passed).toBe(true);
  expect(() => changeCase(base, { "gas.wells.S1.max": -1 })).toThrow("gas.wells.S1.max: -1 is not allowed");
});

test("only the worst keep their results, and a name stays text in the table and in paths", () => {
  const kept = studyTable(out).filter(({ result }) => result);
  expect(kept.map(({ scenario }) => scenario)).toEqual([`'${ODD_NAME}`, `'${ODD_NAME}`]);
  expect(readdirSync(join(out, "scenarios"))).toHaveLength(2);
  for (const { result } of kept) {
    expect(result).toMatch(/^scenarios\/[\w-]+$/);
    expect(verifyFolder(join(out, result)).passed).toBe(true);
  }
});

describeBrowser("the report", () => {
  test("answers, draws the spread, and links the worst scenario", async () => {
    const { page, problems } = await visit(pathToFileURL(whole.report).href);
    expect(await page.locator(".answer").textContent()).toContain(
      "Load is shed in 25% of the scenarios by “co”",
    );
    expect(await picture(page, "Electricity cost, from the cheapest scenario to the dearest")).toMatch(
      /^data:image/,
    );
    const link = await page.getByRole("link", { name: ODD_NAME }).first().getAttribute("href");
    expect([existsSync(join(out, link)), problems]).toEqual([true, []]);
  });
});

test("another study, or a folder of other files, is not overwritten, and force spares the user's files", async () => {
  const before = readFileSync(join(out, "study.csv"));
  await expect(study(base, SCENARIOS, { days: 2 }, options)).rejects.toThrow("holds another study");
  expect(readFileSync(join(out, "study.csv"))).toEqual(before);
  const mine = join(out, rowOf(ODD_NAME).result);
  writeFileSync(join(mine, "notes.txt"), "");
  await expect(study(base, SCENARIOS, {}, { out: mine, force: true })).rejects.toThrow("holds no study");
  const { rows } = await study(
    base,
    [{ scenario: "new" }],
    { method: "joint" },
    { out, force: true, keep: 0 },
  );
  expect([rows.length, readdirSync(join(out, "scenarios")).length, readdirSync(mine)]).toEqual([
    1,
    1,
    ["notes.txt"],
  ]);
});
