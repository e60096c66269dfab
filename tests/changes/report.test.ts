import { expect, test } from "vitest";
import { total } from "../../lib/numbers.js";
import { limitsAt } from "../../lib/report/bottlenecks.js";
import { hourlyCosts } from "../../toolkit/report/hourly-costs.js";
import { networkOf } from "../../toolkit/report/network.js";
import { answer } from "../../web/report/answer.js";
import { dayOf, line, linear, unit } from "../power/support.js";
import { gasUnit, reportOf, solve } from "../report/small-day.js";

const from = (period, fields) => ({ changes: [{ from: period, fields }] });
const tied = (changes) => ({ buses: ["a", "b"], lines: [line("tie", "b", "a", { limit: 90, ...changes })] });
const units = [unit("near", { maxOutput: 20 }), unit("far", { bus: "b", curve: linear(5) })];

test.each([
  ["a unit that is out", [unit("G", from(1, { out: true }))], {}, 80, "G"],
  ["a derated unit", [unit("G", from(1, { maxOutput: 50 }))], {}, 30, "G"],
  ["a line whose outage makes an island", units, tied(from(1, { out: true, limit: 0 })), 60, "line tie"],
])("shed load is put down to %s", async (_, fleet, grid, energy, part) => {
  const report = reportOf(await solve("co", [80, 80], fleet, grid));
  expect(report.shedding.shares).toEqual([{ causes: ["outage"], energy: expect.closeTo(energy) }]);
  expect(answer(report).join(" ")).toContain(`An outage or a derating holds ${part} back.`);
});

test("a derated line is a bottleneck only while it is derated", async () => {
  const report = reportOf(await solve("co", [80, 80], units, tied(from(1, { limit: 30 }))));
  expect(report.bottlenecks).toMatchObject([{ id: "tie", hours: 1, first: { from: 2, to: 2 } }]);
  expect(report.shedding.parts).toEqual([{ cause: "lines", ids: ["tie"] }]);
});

test("a pipe that is out is named beside the lack of gas", async () => {
  const report = reportOf(
    await solve("co", [80, 80], [gasUnit("A")], { pipe: from(1, { out: true, maxFlow: 0 }) }),
  );
  expect(answer(report).join(" ")).toMatch(/for lack of gas.*Pipe main is out of service/);
});

test("a report of later days counts from its own start, and holds no change past its end", () => {
  const changes = [3, 4].map((period) => ({ from: period, fields: { limit: 10 * period } }));
  const [tie] = networkOf({ power: dayOf([1, 1], [], tied({ changes })).power }, 1, 2).power.links;
  expect([0, 1, 2].map((t) => limitsAt(tie, t).limit)).toEqual([90, 30, 30]);
});

test("each hour's cost takes the curve and the price in force", async () => {
  const { result, power } = await solve("co", [10, 10, 10], [gasUnit("A", from(1, { curve: linear(2) }))]);
  expect(total(hourlyCosts(result, power)[0])).toBeCloseTo(result.summary.electricityCost);
  power.contract.units[0].prices = [{ from: 2, price: 3 }];
  expect(hourlyCosts(result, power)).toEqual([[10, 20, 60]]);
});
