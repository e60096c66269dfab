import { expect, test } from "vitest";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { SIX_BUS } from "../support/folders.js";

/** A quarter of the four-day reference cost, whose days are alike. */
const OPTIMUM = 1_119_510 / 4;

function sixBusDay(settings) {
  const power = readPowerCase(SIX_BUS);
  const states = power.units.map(({ initial }) => initial);
  const { totals, gap } = scheduleDay({ power, day: 1, states, settings: runSettingsSchema.parse(settings) });
  return { gap, cost: totals.electricityCost, bound: totals.electricityCost * (1 - gap) };
}

test("by default six-bus is proven to 0.01%", () => {
  const { gap, cost } = sixBusDay({});
  expect(gap).toBeLessThanOrEqual(1e-4);
  expect(cost / OPTIMUM).toBeCloseTo(1, 4);
});

test.each([{ gap: 0.05 }, { timeLimit: 1e-6 }])(
  "a search cut short by %o states the gap that it proved",
  (settings) => {
    const { gap, cost, bound } = sixBusDay(settings);
    expect(gap).toBeGreaterThan(1e-4);
    expect(bound).toBeLessThan(OPTIMUM);
    expect(cost).toBeGreaterThan(OPTIMUM - 1);
  },
);
