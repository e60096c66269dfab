import { expect, test } from "vitest";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { column, dayOf, linear, unit } from "./support.js";

const dear = unit("dear", { curve: linear(50), maxOutput: 500 });
const outputs = (schedule, id = "G") => column(schedule, "units", "output", id);

test("a unit starts at its start-up limit, follows its ramps and stops from its shut-down limit", () => {
  const rules = { minOutput: 20, startupLimit: 20, shutdownLimit: 25, rampUp: 30, rampDown: 40, minUp: 4 };
  const day = dayOf(
    [100, 100, 100, 100, 100, 100, 0],
    [unit("G", { ...rules, initial: { hours: -5 } }), dear],
  );
  expect(outputs(scheduleDay(day))).toEqual([20, 50, 80, 100, 65, 25, 0]);
});

test("a known initial output ties the first period, and an unknown one does not", () => {
  const first = (initial) => outputs(scheduleDay(dayOf([100], [unit("G", { rampUp: 10, initial }), dear])));
  expect(first({ hours: 3, output: 30 })).toEqual([40]);
  expect(first({ hours: 3 })).toEqual([100]);
});

test("minimum up and down times count the hours of the day before", () => {
  const held = unit("G", { curve: linear(90), minOutput: 10, minUp: 3, initial: { hours: 1, output: 10 } });
  const resting = unit("R", { minDown: 4, initial: { hours: -1 } });
  const schedule = scheduleDay(dayOf([50, 50, 50, 50], [held, resting, dear]));
  expect(outputs(schedule)).toEqual([10, 10, 0, 0]);
  expect(outputs(schedule, "R")).toEqual([0, 0, 0, 50]);
  expect(schedule.states.slice(0, 2)).toEqual([
    { hours: -2, output: 0 },
    { hours: 1, output: 50 },
  ]);
});

test("a start pays by the time that the unit was off", () => {
  const startupCosts = [
    { hoursOff: 2, cost: 5 },
    { hoursOff: 3, cost: 70 },
    { hoursOff: 6, cost: 900 },
  ];
  const day = dayOf(
    [10, 0, 10, 0, 0, 0, 10],
    [unit("G", { minOutput: 10, startupCosts, initial: { hours: -6 } })],
  );
  expect(scheduleDay(day).totals.electricityCost).toBeCloseTo(300 + 900 + 5 + 70);
});

test("quadratic curves meet at equal marginal cost, which is the price", () => {
  const curved = (id, b, c) => unit(id, { curve: { kind: "quadratic", a: 0, b, c } });
  const schedule = scheduleDay(dayOf([100], [curved("G", 10, 0.1), curved("H", 14, 0.2)]));
  const [g, h] = [220 / 3, 80 / 3];
  expect(outputs(schedule)[0]).toBeCloseTo(g, 1);
  expect(column(schedule, "buses", "price")[0]).toBeCloseTo(10 + 0.2 * g, 2);
  expect(schedule.totals.electricityCost).toBeCloseTo(10 * g + 0.1 * g * g + 14 * h + 0.2 * h * h, 4);
});

test("a piecewise unit runs to the corner where it becomes the dearer one", () => {
  const points = [
    { output: 10, value: 100 },
    { output: 40, value: 700 },
    { output: 100, value: 6700 },
  ];
  const schedule = scheduleDay(
    dayOf([90], [unit("G", { minOutput: 10, curve: { kind: "piecewise", points } }), dear]),
  );
  expect(schedule.totals.electricityCost).toBeCloseTo(700 + 50 * 50);
});

test("a must-run unit and a renewable's minimum displace cheaper power", () => {
  const renewables = [{ id: "W", bus: "a", capacity: 100, profile: [1], minProfile: [0.2] }];
  const units = [
    unit("G", { curve: linear(90), minOutput: 30, mustRun: true }),
    unit("paid", { curve: linear(-1) }),
  ];
  const schedule = scheduleDay(dayOf([60], units, { renewables }));
  expect(column(schedule, "units", "output")).toEqual([30, 10]);
  expect(column(schedule, "renewables", "output")).toEqual([20]);
});

test("reserve commits a second unit, and must lie within its ramp", () => {
  const spare = unit("spare", { curve: linear(50, 7), initial: { hours: -1 } });
  const reserves = [{ id: "spin", requirement: 30, profile: [1] }];
  const spareRuns = (rampUp) => {
    const main = unit("G", { rampUp, initial: { hours: 5, output: 50 } });
    return column(scheduleDay(dayOf([60], [main, spare], { reserves })), "units", "on", "spare");
  };
  expect(spareRuns(40)).toEqual([0]);
  expect(spareRuns(39)).toEqual([1]);
});

test("what no unit can supply is shed, at the shedding cost", () => {
  const schedule = scheduleDay(dayOf([130], [unit("G")]));
  expect(schedule.totals).toMatchObject({ loadShed: 30, sheddingCost: 30_000, generationCost: 1000 });
  expect(column(schedule, "buses", "price")).toEqual([1000]);
});
