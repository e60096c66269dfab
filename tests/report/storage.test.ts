import { expect, test } from "vitest";
import { hourlyCosts } from "../../toolkit/report/hourly-costs.js";
import { answer } from "../../web/report/answer.js";
import { line, store } from "../power/support.js";
import { gasUnit, reportOf, solve } from "./small-day.js";

const run = (demand, changes, more = {}) =>
  solve("co", demand, [gasUnit("A")], { storage: [store("S", changes)], ...more });
const causes = async (...day) => reportOf(await run(...day)).shedding.shares.map(({ causes }) => causes);

test("a store that runs empty is named beside the lack of capacity, and one at full power is not", async () => {
  const report = reportOf(await run([130], { initial: 10 }));
  expect(answer(report)[0]).toContain("for lack of generating capacity and lack of stored energy together");
  expect(report.shedding.parts).toContainEqual({ cause: "stored-energy", ids: ["S"] });
  expect(await causes([130], { initial: 50, maxDischarge: 10 })).toEqual([["capacity"]]);
});

test("load that is shed to fill a store is not put down to capacity", async () => {
  expect(await causes([90], { final: 30 })).toEqual([["stored-energy"]]);
});

test("a store that costs more than shedding is held back by its cost", async () => {
  expect(await causes([130], { initial: 50, cost: 2000 })).toEqual([["cost"]]);
});

test("stored energy behind a full line is put down to the line", async () => {
  const far = { buses: ["a", "b"], lines: [line("tie", "b", "a", { limit: 10 })] };
  expect(await causes([130], { bus: "b", initial: 100 }, far)).toEqual([["lines"]]);
});

test("an empty store is no cause where the gas that is lacking would serve the load", async () => {
  expect(await causes([90], {}, { well: 60 })).toEqual([["unit-limits"]]);
});

test("each hour's cost holds what the stores' discharge costs", async () => {
  const { result, power } = await run([0, 130], { cost: 7 });
  expect(hourlyCosts(result, power)).toEqual([[expect.closeTo(30, 4), expect.closeTo(100 + 30 * 7, 4)]]);
});
