import { expect, test } from "vitest";
import { range, total } from "../../lib/numbers.js";
import { generateScenarios, loadCase } from "../../toolkit/library.js";
import { chanceOf, meanOf, percentilesOf } from "../../toolkit/study/statistics.js";

test.each([
  [2, 12.7062],
  [3, 4.3027],
  [6, 2.5706],
  [31, 2.0423],
  [1001, 1.9623],
])("the interval of a mean of %i values has the tables' t of %f", (count, t) => {
  // The variance of 0, 1, ..., n - 1 is n(n + 1) / 12.
  const { value, interval } = meanOf(range(count));
  expect(value).toBe((count - 1) / 2);
  expect((interval[1] - value) / Math.sqrt((count + 1) / 12)).toBeCloseTo(t, 4);
});

test("chances have Wilson's interval, and percentiles lie between the values", () => {
  const close = (...values) => values.map((value) => expect.closeTo(value, 4));
  expect(chanceOf(81, 263).interval).toEqual(close(0.2553, 0.3662));
  expect(chanceOf(0, 20).interval).toEqual(close(0, 0.1611));
  const percentiles = percentilesOf([30, 10, 110]);
  expect([0, 25, 50, 95, 100].map((percent) => percentiles[percent])).toEqual(close(10, 20, 30, 102, 110));
  expect(meanOf([5])).toEqual({ value: 5 });
});

const sixBus = loadCase("six-bus");
const mean = (values) => total(values) / values.length;

test("drawn errors and outages have the sizes, correlations and lengths that were asked for", () => {
  const asked = { loadWind: -0.4, loadGas: 0.7, windGas: 0.1, errorHours: 4, repairHours: 5 };
  const drawn = generateScenarios(sixBus, { count: 3000, outageRates: { "power.units": 0.1 }, ...asked });
  const [load, wind, gas] = [
    ["power.loads", 0.03],
    ["power.renewables", 0.15],
    ["gas.loads", 0.05],
  ].map(([rows, size]) =>
    drawn.map((row) => row[`forecast.${rows}.*`].split(" ").map((factor) => (factor - 1) / size)),
  );
  const moment = (a, b, lag = 0) => mean(a.flatMap((day, k) => day.slice(lag).map((x, t) => x * b[k][t])));
  const measured = [
    ...[load, wind, gas].flatMap((errors) => [
      mean(errors.flat()),
      moment(errors, errors),
      moment(errors, errors, 4),
    ]),
    ...[moment(load, wind), moment(load, gas), moment(wind, gas)],
  ];
  const wanted = [...range(3).flatMap(() => [0, 1, 1 / Math.E]), -0.4, 0.7, 0.1];
  expect(measured).toEqual(wanted.map((value) => expect.closeTo(value, 1)));

  const spans = drawn.flatMap(({ outages }) =>
    [...outages.matchAll(/@(\d+)-(\d+)/g)].map(([, a, b]) => [+a, +b]),
  );
  const periodsOut = total(spans.map(([first, last]) => last - first + 1));
  expect(periodsOut / (3000 * 4 * 24)).toBeCloseTo(0.1, 2);
  const [ended, outAtEnd] = [spans.filter(([, last]) => last < 24), spans.filter(([, last]) => last === 24)];
  expect(ended.length / (periodsOut - outAtEnd.length)).toBeCloseTo(0.9 * (1 - Math.exp(-1 / 4.5)), 2);
});

test("a seed fixes the scenarios, whatever their number, and the errors whatever the outages", () => {
  const [first] = generateScenarios(sixBus, { count: 1, seed: 7 });
  const [same, second] = generateScenarios(sixBus, { count: 2, seed: 7 });
  expect(same).toEqual(first);
  expect(generateScenarios(sixBus, { count: 1, seed: 8 })[0]).not.toEqual(first);
  expect(second).toMatchObject(generateScenarios(sixBus, { count: 2, seed: 7, outageRates: {} })[1]);
});

test.each([
  [{ loadWind: 0.9, loadGas: 0.9, windGas: -0.9 }, "cannot hold together"],
  [{ outageRates: { "power.unit": 0.1 } }, 'Did you mean "power.units"'],
  [{ count: 100_000, days: 30 }, "at most 32 MiB"],
])("%j is refused", (options, words) => {
  expect(() => generateScenarios(sixBus, options)).toThrow(words);
});
