import { expect, test } from "vitest";
import { findBottlenecks } from "../../lib/report/bottlenecks.js";
import { rounded, unpackDay } from "../../lib/report/packing.js";
import { fillTemplate } from "../../lib/report/page.js";
import { runData } from "../../lib/report/run-data.js";

/** A result of one table, from each id's rows by day and period. */
function resultOf(table, byId, method = "co") {
  const entries = Object.entries(byId);
  const days = entries[0][1].map((_, d) => ({ day: d + 1 }));
  const tables = days.map((_, d) => ({
    [table]: entries.flatMap(([id, rows]) => rows[d].map((row, t) => ({ id, period: t + 1, ...row }))),
  }));
  return { summary: { method, exchanges: 1, days }, tables };
}

const flows = (...days) => days.map((day) => day.map((flow) => ({ flow })));

test("a link is congested in either direction, and its first stretch ends at the first free hour", () => {
  const result = resultOf("power/lines", {
    full: flows([0, 0, 0, 0], [50, -50, 49, 50]),
    free: flows([99, 99, 99, 99], [99, 99, 99, 99]),
  });
  const links = [
    { table: "power/lines", id: "full", limit: 50 },
    { table: "power/lines", id: "free" },
  ];
  expect(findBottlenecks(result, { power: { links } })).toEqual([
    { table: "power/lines", id: "full", hours: 3, first: { day: 2, from: 1, to: 2 } },
  ]);
});

test("a unit is held back only by an offer under its contract, and only in a method that makes offers", () => {
  const rows = { G: [[20, 10].map((limit) => ({ limit, delivered: limit }))] };
  const network = { gas: { links: [], offtakes: [{ id: "G", maxGas: 20 }] } };
  expect(findBottlenecks(resultOf("gas/offtakes", rows), network)).toMatchObject([
    { hours: 1, first: { from: 2 } },
  ]);
  expect(findBottlenecks(resultOf("gas/offtakes", rows, "do"), network)).toEqual([]);
});

test("each day unpacks to its own rows, whatever the ids are", () => {
  const run = runData(
    resultOf("gas/pipes", { ["__proto__"]: flows([1, 2], [3, 4]), é: flows([5, 6], [7, -1 / 3]) }),
  );
  expect(run).toMatchObject({ periods: 2, sides: ["gas"], ids: { "gas/pipes": ["__proto__", "é"] } });
  expect(unpackDay(run.days[1]).tables["gas/pipes"].flow).toEqual([
    [3, 4],
    [7, -0.33333],
  ]);
});

test("numbers keep five digits and every whole unit, and lose solver noise", () => {
  expect([1234567.89, 12.345678, 0.00123456, -1e-9].map(rounded)).toEqual([1234568, 12.346, 0.0012346, 0]);
});

test("no text can end the data's script element", () => {
  const data = { case: "</script><!-- $& $'" };
  const page = fillTemplate('"REPORT_DATA"', data);
  expect(page).not.toContain("<");
  expect(JSON.parse(page)).toEqual(data);
});
