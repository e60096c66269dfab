import { expect, test } from "vitest";
import { range, total } from "../../lib/numbers.js";
import { joinReports, resultOf } from "../../lib/run/summary.js";
import { Model } from "../../lib/solver/model.js";
import { solveCommitment } from "../../services/eno/model/commitment.js";
import { searchPrices } from "../../services/eno/model/prices/price-search.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { powerReport } from "../../services/eno/server/day.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { cheapestDay, patternsOf } from "./oracle/enumerate.js";
import { randomDay, randomDayWithReserveGas, randomDayWithStores } from "./oracle/random-day.js";
import { SHORTFALL_PRICE } from "./oracle/stores.js";

/** For a longer run: `GRIDPIPE_RANDOM_DAYS=5000 npx vitest run tests/power/differential.test.ts`. */
const DAYS = Number(process.env.GRIDPIPE_RANDOM_DAYS ?? 550);
const CENT = 0.01;

/** Checks one day against the oracle, and says what kind of day it was. */
function compare(seed, draw = randomDay) {
  const { day, limits, demand } = draw(seed);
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

  // Days this small seldom reach HiGHS's own search, which larger ones rely on.
  const problem = () => addPowerProblem(new Model(), day, { limits });
  const byHighs = solveCommitment(problem(), { stops: { treeLps: 0 } });
  expect.soft(byHighs.bound, `seed ${seed}, by HiGHS`).toBeLessThan(best + CENT);
  expect.soft(byHighs.gap, `seed ${seed}, by HiGHS`).toBeLessThanOrEqual(1e-4);
  expect.soft(byHighs.refuted, `seed ${seed}, by HiGHS`).toBe(false);

  const priced = searchPrices(problem(), 1e-4, () => false);
  if (priced) expect.soft(priced.bound, `seed ${seed}, by prices`).toBeLessThan(best + CENT);
  return "solved";
}

test("random small days cost what enumeration finds, within the gap that they state", () => {
  const kinds = range(DAYS).map((index) => compare(index + 1));
  const count = (kind) => kinds.filter((each) => each === kind).length;
  console.log(`${count("solved")} solved, ${count("infeasible")} infeasible, ${count("tripped")} tripped`);
  expect(count("solved") / DAYS).toBeGreaterThanOrEqual(500 / 550);
});

test("so do days whose reserve needs gas, or may fall short at a price", () => {
  const kinds = range(Math.ceil(DAYS / 36)).map((index) => compare(index + 1, randomDayWithReserveGas));
  expect(kinds.filter((kind) => kind === "solved").length).toBeGreaterThan(kinds.length / 2);
});

/** The stores' shortfall from their final levels is compared first, and then the cost. */
function compareWithStores(seed) {
  const { day, limits, demand } = randomDayWithStores(seed);
  const { power } = day;
  if ((power.units.length - 1) * demand.length > 8) return "too large";
  const patterns = patternsOf(power, limits);
  if (patterns.some(({ length }) => length === 0)) return "tripped";
  const best = cheapestDay(power, demand, patterns);
  const check = (value) => expect.soft(value, `seed ${seed}`);
  if (best === Infinity) {
    check(() => scheduleDay(day, { limits, shared: [] })).toThrow(/has no power schedule: in period/);
    return "infeasible";
  }
  const schedule = scheduleDay(day, { limits, shared: [] });
  const { totals, gap, notes, carried } = schedule;
  const report = joinReports(1, [powerReport(schedule, { exchanges: 0, bytesExchanged: 0 })]);
  check(verifyResult(resultOf(power.contract, day.settings, [report]), { power }).violations).toEqual([]);

  const short = total(power.storage.map(({ final }, i) => Math.max(0, final - carried.storage[i][1])));
  const priceOfShort = SHORTFALL_PRICE * short;
  // The solver may end up to 1e-6 MWh shorter than it has to, which the oracle's price magnifies.
  const rounding = CENT + (short > 0 ? 1.1e-6 * SHORTFALL_PRICE : 0);
  check(totals.electricityCost + priceOfShort).toBeGreaterThan(best - CENT);
  check(totals.electricityCost * (1 - gap) + priceOfShort).toBeLessThan(best + rounding);
  check(gap).toBeLessThanOrEqual(1e-4);
  check(/cannot reach its final level/.test(notes.join())).toBe(short > 1e-4);
  check(notes.join()).not.toMatch(/tripped|claimed a bound/);
  if (short > 1e-4) return "short";

  const problem = addPowerProblem(new Model(), day, { limits });
  const priced = searchPrices(problem, 1e-4, () => false);
  if (priced) check(priced.bound).toBeLessThan(best + CENT);
  solveCommitment(problem);
  return problem.oneWays.some(({ enforced }) => enforced) ? "burning would pay" : "plain";
}

test("so do days with batteries and reservoirs, and their schedules verify", () => {
  const kinds = range(Math.ceil(DAYS / 4)).map((index) => compareWithStores(index + 1));
  const count = (kind) => kinds.filter((each) => each === kind).length;
  console.log([...new Set(kinds)].map((kind) => `${count(kind)} ${kind}`).join(", "));
  for (const kind of ["plain", "burning would pay", "short"])
    expect(count(kind), kind).toBeGreaterThanOrEqual(3);
});
