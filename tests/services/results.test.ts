import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { Registry } from "prom-client";
import { afterAll, expect, test, vi } from "vitest";
import { buildApi, listenOn } from "../../lib/http/api.js";
import { addResultRoutes } from "../../lib/http/results.js";
import { range } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { byDay } from "../../lib/results/by-day.js";
import { resultFiles } from "../../lib/results/files.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { resultOf } from "../../lib/run/summary.js";
import { createLog } from "../../lib/service/log.js";
import { Ledger } from "../../services/orchestrator/runs/ledger.js";
import { remoteResult } from "../../toolkit/remote/result.js";
import { Refused } from "../../toolkit/remote/server.js";
import { readResultFolder, writeResultByDay, writeResultFolder } from "../../toolkit/results/folder.js";
import { scratch } from "../support/folders.js";

vi.mock("../../lib/results/columns.js", async (original) => {
  const columns = await original();
  return { ...columns, OPTIONAL_COLUMNS: { ...columns.OPTIONAL_COLUMNS, "gas/wells": ["late"] } };
});

// A stored day, repeated. Day 1 lacks the shared limits, and only day 3 has an optional column.
const stored = readResultFolder(join(packageRoot, "tests/fixtures/released/format-1/result"));
const days = range(40).map((d) => ({
  summary: { ...stored.summary.days[0], day: d + 1 },
  tables: {
    ...stored.tables[0],
    "gas/wells": [{ period: 1, id: 'Süd, "1"', output: d / 3, ...(d === 2 && { late: 1 }) }],
    ...(d > 0 && { "gas/shared_limits": [{ period: 1, id: "G1", number: 1, weight: 1, bound: d }] }),
  },
}));
const [id, terms, settings] = [
  randomUUID(),
  { name: "repeats", gasUnit: "kcf" },
  runSettingsSchema.parse({ days: 40 }),
];
const whole = resultOf(terms, settings, days);
const ledger = new Ledger();
ledger.queue(id, settings);
ledger.setCase(id, terms);
for (const { summary, tables } of days) ledger.addDay(id, summary, tables);

let onRead = (_day) => {};
const token = "t".repeat(16);
const api = await buildApi({
  title: "test",
  token,
  log: createLog("orchestrator", "silent"),
  metrics: new Registry(),
  routes: (guarded) =>
    addResultRoutes(guarded, (_, days) => {
      const { summary, tablesOf } = ledger.resultByDay(ledger.find(id), days);
      return { summary, tablesOf: (day, only) => onRead(day) ?? tablesOf(day, only) };
    }),
});
const url = `http://127.0.0.1:${await listenOn(api, "127.0.0.1:0")}`;
afterAll(() => api.close());
const get = (route) =>
  fetch(`${url}/v1/runs/${id}/${route}`, { headers: { authorization: `Bearer ${token}` } });

test("the streamed result, its zip and its folder are what the whole result gives", async () => {
  expect(await (await get("result")).text()).toBe(JSON.stringify(whole));
  const expected = Object.fromEntries(resultFiles(whole));
  expect(expected["gas/wells.csv"]).toMatch(/^day,period,id,output,late\n1,1,"Süd, ""1""",0,\n/);
  const unzipped = Object.entries(unzipSync(new Uint8Array(await (await get("result.zip")).arrayBuffer())));
  expect(Object.fromEntries(unzipped.map(([path, bytes]) => [path, strFromU8(bytes)]))).toEqual(expected);
  const out = scratch();
  await writeResultByDay(out, byDay(whole));
  for (const [path, text] of Object.entries(expected))
    expect(readFileSync(join(out, path), "utf8")).toBe(text);
});

test("a range has its own days and totals, and ends with the run", async () => {
  const { summary, tables } = await (await get("result?from=39&to=50")).json();
  expect(summary).toMatchObject({ range: { from: 39, to: 40 }, gasCost: 2 * stored.summary.gasCost });
  expect(tables).toEqual(whole.tables.slice(38));
  expect((await (await get("summary?from=41")).json()).days).toEqual([]);
  for (const query of ["from=3&to=2", "from=0", "to=x"])
    expect((await get(`result?${query}`)).status).toBe(400);
});

test("health answers between the days of a download", async () => {
  const order = [];
  onRead = (day) => {
    if (day === 1) void api.inject("/healthz").then(() => order.push("health"));
    if (day === 40) order.push("last day");
  };
  await (await get("result")).text();
  onRead = () => {};
  expect(order).toEqual(["health", "last day"]);
});

test("a range is cut from the whole result of a service that has no other", async () => {
  const get = async (path) => {
    if (path.includes("/summary")) throw new Refused("No such route.", 404);
    return whole;
  };
  const { summary, tablesOf } = await remoteResult({ get }, id, { from: 3, to: 4 });
  expect([summary.days.map(({ day }) => day), await tablesOf(3)]).toEqual([[3, 4], whole.tables[2]]);
});

test("a download that breaks off leaves the earlier result", async () => {
  const out = scratch();
  writeResultFolder(out, stored);
  const before = readdirSync(out, { recursive: true });
  const tablesOf = async (day) => (day < 3 ? whole.tables[0] : Promise.reject(new Error("Lost.")));
  await expect(writeResultByDay(out, { summary: whole.summary, tablesOf })).rejects.toThrow("Lost.");
  expect([readdirSync(out, { recursive: true }), readResultFolder(out)]).toEqual([before, stored]);
});

test("a result that is too large for memory is refused before it is read", () => {
  const out = scratch();
  writeResultFolder(out, stored);
  truncateSync(join(out, "power/lines.csv"), 2 ** 32);
  expect(() => readResultFolder(out)).toThrow(/too much to read into memory. Fetch fewer days/);
});
