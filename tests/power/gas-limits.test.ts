import { describe, expect, test } from "vitest";
import { redispatchDay } from "../../services/eno/model/redispatch.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { column, dayOf, linear, unit } from "./support.js";

const burn = (output) => 20 + 2 * output + 0.02 * output ** 2;
const curve = { kind: "quadratic", a: 20, b: 2, c: 0.02 };
const gasUnit = (changes = {}, id = "G") => unit(id, { fuel: "gas", curve, minOutput: 10, ...changes });
const dear = unit("dear", { curve: linear(50), maxOutput: 500 });
const within = (...limits) => ({ limits, shared: [] });
const ofG = (schedule, name) => column(schedule, "units", name, "G");

test("trap 1: the true gas fills a limit and never passes it", () => {
  const limits = [123.456, 250.1, 333.3];
  const schedule = scheduleDay(dayOf([100, 100, 100], [gasUnit(), dear]), within(limits));
  for (const row of schedule.tables["power/units"].filter(({ id }) => id === "G")) {
    expect(row.gas).toBeLessThanOrEqual(limits[row.period - 1]);
    expect(burn(row.output)).toBeCloseTo(limits[row.period - 1], 8);
  }
});

describe("trap 6", () => {
  const held = { minUp: 4, minDown: 2, rampDown: 20, shutdownLimit: 10, initial: { hours: 1, output: 80 } };
  const run = (changes, limits) =>
    scheduleDay(dayOf([80, 80, 80, 80], [gasUnit(changes), dear]), within(limits));

  test("a unit that must stay on trips when its gas is under its minimum burn, and then rests", () => {
    const schedule = run(held, [999, 41, 999, 999]);
    expect(ofG(schedule, "on")).toEqual([1, 0, 0, 1]);
    expect(ofG(schedule, "tripped")).toEqual([0, 1, 0, 0]);
    expect(schedule.notes).toEqual([
      expect.stringContaining("stranded"),
      "Unit G tripped in period 2, for lack of gas.",
    ]);
  });

  test("a unit runs back when its ramp cannot reach the limit", () => {
    const schedule = run(held, [burn(30), 999, 999, 999]);
    expect(ofG(schedule, "output")[0]).toBe(30);
    expect(ofG(schedule, "tripped")).toEqual([1, 0, 0, 0]);
  });

  test("a unit that can get down in time does so, although a trip would be cheaper", () => {
    const schedule = run({ ...held, rampDown: 30 }, [999, 999, 999, 0]);
    expect(ofG(schedule, "output")).toEqual([70, 40, 10, 0]);
    expect(schedule.notes).toEqual([]);
  });

  test("a must-run unit is tripped for as long as it is off", () => {
    const schedule = run({ ...held, mustRun: true }, [999, 0, 999, 999]);
    expect(ofG(schedule, "on")).toEqual([1, 0, 0, 1]);
    expect(ofG(schedule, "tripped")).toEqual([0, 1, 1, 0]);
  });

  test("a limit that is short only by rounding trips nothing", () => {
    const limit = burn(60) * (1 - 1e-8);
    const schedule = run(held, [limit, 999, 999, 999]);
    expect(schedule.notes).toEqual([]);
    expect(schedule.consumption[0][0]).toBe(limit);
  });
});

describe("stranded gas", () => {
  const notesOf = (limits, terms = {}) => {
    const day = dayOf([80, 80, 80], [gasUnit(), dear]);
    Object.assign(day.power.contract.units[0], terms);
    return scheduleDay(day, within(limits)).notes;
  };

  test.each([{}, { minGas: 20 }])("is added up, with the minGas that would free it (%o)", (terms) => {
    expect(notesOf([41, 30, 999], terms)).toEqual([
      expect.stringMatching(/^71 t of gas was stranded.*G in 2 periods. Set minGas .*\(42 for G\)/),
    ]);
  });

  test("is not a limit of 0, a limit of the least burn, or one that minGas cannot mend", () => {
    expect(notesOf([0, burn(10), 999])).toEqual([]);
    expect(notesOf([41, 30, 999], { minGas: burn(10) })).toEqual([]);
    expect(notesOf([30, 30, 30], { maxGas: 30 })).toEqual([]);
  });
});

describe("shared limits", () => {
  const cheap = unit("cheap", { curve: linear(1), maxOutput: 500 });
  const takeAtLeast = (gas) => ({ limits: [[999]], shared: [{ t: 0, weights: [-1], bound: -gas }] });

  test("two like units split a bottleneck evenly, on their true curves", () => {
    const offer = { limits: [[999], [999]], shared: [{ t: 0, weights: [1, 1], bound: 2 * burn(43) }] };
    const { consumption } = scheduleDay(dayOf([200], [gasUnit(), gasUnit({}, "H"), dear]), offer);
    expect(consumption[0][0] + consumption[1][0]).toBeCloseTo(2 * burn(43), 5);
    expect(consumption[0][0]).toBeCloseTo(burn(43), 1);
  });

  const overBoth = (weight, bound) => ({
    ...within([999, 999]),
    spanning: [{ terms: [0, 1].map((t) => ({ t, unit: 0, weight })), bound }],
  });

  test("gas that is limited over two periods goes to the one that would shed load", () => {
    const day = dayOf([100, 580], [gasUnit({ minOutput: 0 }), dear]);
    expect(ofG(scheduleDay(day, overBoth(1, burn(80))), "output")).toEqual([0, 80]);
  });

  test("an overrun of a limit that spans periods is noted in each of them", () => {
    const schedule = scheduleDay(dayOf([60, 60], [gasUnit(), cheap]), overBoth(-1, -2 * burn(100)));
    expect(schedule.notes).toEqual(["The units could not keep to the shared gas limits in period 1, 2."]);
  });

  test("a minimum take is really burnt", () => {
    const schedule = scheduleDay(dayOf([100], [gasUnit(), cheap]), takeAtLeast(burn(47)));
    expect(ofG(schedule, "output")).toEqual([47]);
    expect(schedule.notes).toEqual([]);
  });

  test.each([65, 100])(
    "a minimum take that no load can absorb gives the nearest schedule (%i MW)",
    (output) => {
      const schedule = scheduleDay(dayOf([60], [gasUnit(), cheap]), takeAtLeast(burn(output)));
      expect(ofG(schedule, "output")[0]).toBeCloseTo(60, 3);
      expect(schedule.notes).toEqual(["The units could not keep to the shared gas limits in period 1."]);
    },
  );
});

test("a redispatch sheds what the grant cannot cover, unless it may commit afresh", () => {
  const idle = unit("idle", { curve: linear(50, 1), initial: { hours: -1 } });
  const shed = (recommit) => {
    const day = dayOf([80], [gasUnit(), idle], { settings: { recommit } });
    return redispatchDay(day, scheduleDay(day), [[burn(50)]]).totals.loadShed;
  };
  expect(shed(false)).toBeCloseTo(30);
  expect(shed(true)).toBe(0);
});
