import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { Model } from "../../lib/solver/model.js";
import { searchPrices } from "../../services/eno/model/prices/price-search.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { cheapestDay, patternsOf } from "./oracle/enumerate.js";
import { randomDay } from "./oracle/random-day.js";

/** For a longer run: `GRIDPIPE_RANDOM_DAYS=5000 npx vitest run tests/power/differential.test.ts`. */
const DAYS = Number(process.env.GRIDPIPE_RANDOM_DAYS ?? 550);
const CENT = 0.01;

/** Checks one day against the oracle, and says what kind of day it was. */
function compare(seed) {
  const { day, limits, demand } = randomDay(seed);
  const schedule = () => scheduleDay(day, { limits, shared: [] });
  const patterns = patternsOf(day.power, limits);
  // Lack of gas leaves a unit no legal pattern, so it trips. The rules for trips have tests of their own.
  if (patterns.some(({ length }) => length === 0)) return "tripped";
  const best = cheapestDay(day.power, demand, patterns);
  if (best === Infinity) {
    expect.soft(schedule, `seed ${seed}`).toThrow(/has no power schedule/);
    return "infeasible";
  }
  const { totals, gap, notes } = schedule();
  expect.soft(totals.electricityCost, `seed ${seed}`).toBeGreaterThan(best - CENT);
  expect.soft(totals.electricityCost * (1 - gap), `seed ${seed}`).toBeLessThan(best + CENT);
  expect.soft(gap, `seed ${seed}`).toBeLessThanOrEqual(1e-4);
  expect.soft(notes.join(), `seed ${seed}`).not.toMatch(/tripped|claimed a bound/);

  const priced = searchPrices(addPowerProblem(new Model(), day, { limits }), 1e-4, () => false);
  if (priced) expect.soft(priced.bound, `seed ${seed}, by prices`).toBeLessThan(best + CENT);
  return "solved";
}

test("random small days cost what enumeration finds, within the gap that they state", () => {
  const kinds = range(DAYS).map((index) => compare(index + 1));
  const count = (kind) => kinds.filter((each) => each === kind).length;
  console.log(`${count("solved")} solved, ${count("infeasible")} infeasible, ${count("tripped")} tripped`);
  expect(count("solved") / DAYS).toBeGreaterThanOrEqual(500 / 550);
});
