import fc from "fast-check";
import { expect, test } from "vitest";
import { clamp, range, total } from "../../lib/numbers.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { dayOf, unit } from "./support.js";

const PERIODS = 7;
const whole = (min, max) => fc.integer({ min, max });

const anyUnit = fc
  .tuple(
    fc.record({ minOutput: whole(1, 2), maxOutput: whole(3, 6), rampUp: whole(1, 5), rampDown: whole(1, 5) }),
    fc.record({
      minUp: whole(1, 6),
      minDown: whole(1, 3),
      startupLimit: whole(2, 6),
      shutdownLimit: whole(2, 6),
    }),
    fc.tuple(whole(0, 60), whole(1, 30), whole(0, 20), whole(0, 40), whole(0, 40), whole(-4, 4), whole(2, 3)),
  )
  .map(([sizes, rules, [idle, slope, bend, hot, extra, hours, output]]) => {
    const values = range(7).map(
      (mw) => idle + slope * mw + bend * (Math.max(0, mw - 2) + Math.max(0, mw - 4)),
    );
    return unit("G", {
      ...sizes,
      ...rules,
      curve: { kind: "piecewise", points: [0, 2, 4, 6].map((mw) => ({ output: mw, value: values[mw] })) },
      values,
      startupCosts: [
        { hoursOff: 1, cost: hot },
        { hoursOff: 3, cost: hot + extra },
      ],
      initial: hours > 0 ? { hours, output } : { hours: hours - 1, output: 0 },
    });
  });

/** Every legal next hour of a unit, in whole MW. With whole data, one unit's best dispatch is whole too. */
function moves(g, { hours, output }) {
  const levels = range(g.maxOutput + 1).filter((mw) => mw >= g.minOutput);
  if (hours < 0) {
    const start = g.startupCosts[-hours >= 3 ? 1 : 0].cost;
    const starts = levels.filter((mw) => -hours >= g.minDown && mw <= g.startupLimit);
    return [
      { hours: hours - 1, output: 0, cost: 0 },
      ...starts.map((mw) => ({ hours: 1, output: mw, cost: start + g.values[mw] })),
    ];
  }
  const stays = levels.filter((mw) => mw - output <= g.rampUp && output - mw <= g.rampDown);
  return [
    ...(hours >= g.minUp && output <= g.shutdownLimit ? [{ hours: -1, output: 0, cost: 0 }] : []),
    ...stays.map((mw) => ({ hours: hours + 1, output: mw, cost: g.values[mw] })),
  ];
}

function cheapest(g, state, [demand, ...later], sheddingCost) {
  if (demand === undefined) return 0;
  const costs = moves(g, state)
    .filter(({ output }) => output <= demand)
    .map(
      (next) => next.cost + sheddingCost * (demand - next.output) + cheapest(g, next, later, sheddingCost),
    );
  return Math.min(...costs);
}

test("one unit under every rule at once matches a search of all its schedules", () => {
  const demands = fc.array(fc.constantFrom(0, 2, 4, 6, 6, 6), { minLength: PERIODS, maxLength: PERIODS });
  const property = fc.property(anyUnit, demands, whole(20, 90), (g, demand, sheddingCost) => {
    const best = cheapest(g, g.initial, demand, sheddingCost);
    const solve = () => scheduleDay(dayOf(demand, [g], { sheddingCost, settings: { gap: 0 } }));
    if (best === Infinity) expect(solve).toThrow(/has no power schedule: in period/);
    else expect(solve().totals.electricityCost).toBeCloseTo(best, 5);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

/** The cost of an hour at equal marginal costs, found by bisection on the price. */
function hourCost(running, load) {
  const at = (price) =>
    running.map((g) => clamp((price - g.curve.b) / (2 * g.curve.c), g.minOutput, g.maxOutput));
  let price = 0;
  for (let step = 512; step > 1e-11; step /= 2) if (total(at(price + step)) <= load) price += step;
  const outputs = at(price);
  if (Math.abs(total(outputs) - load) > 1e-6) return Infinity;
  return total(running.map(({ curve: { a, b, c } }, i) => a + b * outputs[i] + c * outputs[i] ** 2));
}

test("three quadratic units match a search of all commitments, within the gap that is stated", () => {
  const demand = [60, 190, 70, 150];
  const units = [
    [300, 10, 0.05, 30, 200],
    [120, 14, 0.08, 20, 150],
    [40, 22, 0.02, 10, 30],
  ].map(([a, b, c, minOutput, cost], index) =>
    unit(`G${index}`, {
      curve: { kind: "quadratic", a, b, c },
      minOutput,
      startupCosts: [{ hoursOff: 0, cost }],
      initial: { hours: -1 },
    }),
  );
  const search = (before, t) => {
    if (t === demand.length) return 0;
    const costs = range(8).map((mask) => {
      const running = units.filter((_, index) => mask & (1 << index));
      const starts = total(running.filter((g) => !before.includes(g)).map((g) => g.startupCosts[0].cost));
      return starts + hourCost(running, demand[t]) + search(running, t + 1);
    });
    return Math.min(...costs);
  };
  const best = search([], 0);
  const { totals, gap } = scheduleDay(dayOf(demand, units));
  expect(totals.electricityCost).toBeCloseTo(best, 3);
  expect(totals.electricityCost * (1 - gap)).toBeLessThanOrEqual(best + 1e-6);
  expect(gap).toBeLessThanOrEqual(1e-4);
});
