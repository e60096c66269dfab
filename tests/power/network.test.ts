import { expect, test } from "vitest";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { column, dayOf, line, linear, unit } from "./support.js";

const units = [
  unit("far", { bus: "b", maxOutput: 500 }),
  unit("near", { curve: linear(40), maxOutput: 500 }),
];
const solved = (lines, buses = ["a", "b"]) => scheduleDay(dayOf([90], units, { buses, lines }));
const flows = (...given) => column(solved(...given), "lines", "flow");

test("a full line in a loop parts the prices", () => {
  const lines = [line("1", "b", "a", { limit: 40 }), line("2", "b", "c"), line("3", "c", "a")];
  const schedule = solved(lines, ["a", "b", "c"]);
  expect(column(schedule, "lines", "flow")).toEqual([40, 20, 20]);
  expect(column(schedule, "buses", "price")).toEqual([40, 10, 25]);
});

test("each island balances alone, and a bus with nothing on it is harmless", () => {
  const schedule = solved([line("1", "b", "c")], ["a", "b", "c", "d"]);
  expect(column(schedule, "units", "output")).toEqual([0, 90]);
});

test("a negative reactance draws flow round the loop", () => {
  expect(flows([line("1", "b", "a", { reactance: 0.3 }), line("2", "b", "a", { reactance: -0.1 })])).toEqual([
    -45, 135,
  ]);
});

test("a line of zero reactance takes all the flow, and two of them share it within their limits", () => {
  const tie = (id, limit) => line(id, "b", "a", { reactance: 0, limit });
  expect(flows([line("1", "b", "a"), tie("2", 70)])).toEqual([0, 70]);
  expect(flows([tie("1", 30), tie("2", 50)])).toEqual([30, 50]);
});

test("a phase shift moves flow to the parallel line", () => {
  const phaseShift = (0.02 * 180) / Math.PI;
  expect(flows([line("1", "b", "a", { phaseShift }), line("2", "b", "a")])).toEqual([35, 55]);
});

test("a negative load is an injection that cannot be shed", () => {
  const day = dayOf([90], units, { buses: ["a", "b"], lines: [line("1", "b", "a")] });
  day.power.loads.push({ id: "in", bus: "b", demand: -25, profile: [1] });
  expect(column(scheduleDay(day), "units", "output")).toEqual([65, 0]);
});
