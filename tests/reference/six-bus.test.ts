import { beforeAll, expect, test } from "vitest";
import type { Summary } from "../../lib/run/result.js";
import { runAndVerify } from "../support/runs.js";

/** Four days' electricity cost in dollars, from an independent model on native HiGHS at a gap of 0.01%. */
const REFERENCE = [
  { method: "do", congested: false, response: false, cost: 1_119_510, within: 0.001 },
  { method: "co", congested: false, response: false, cost: 1_124_273, within: 0.001 },
  { method: "do", congested: false, response: true, cost: 1_093_463, within: 0.001 },
  { method: "co", congested: false, response: true, cost: 1_095_488, within: 0.001 },
  { method: "do", congested: true, response: false, cost: 1_216_547, within: 0.001 },
  { method: "co", congested: true, response: false, cost: 1_128_953, within: 0.001 },
  // Its plans tie, and they differ in how much gas they then lack.
  { method: "do", congested: true, response: true, cost: 1_211_764, within: 0.015 },
  { method: "co", congested: true, response: true, cost: 1_099_307, within: 0.001 },
];

const runs = new Map<string, Summary>();

const run = (method: string, congested: boolean, response: boolean) =>
  runs.get(`${method} ${congested} ${response}`) as Required<Summary>;

const dailyCosts = ({ days }: Summary) => days.map((day) => Number(day.electricityCost));

beforeAll(async () => {
  for (const { method, congested, response } of REFERENCE) {
    const flags = [
      ...(congested ? ["--gas-variant", "congested"] : []),
      ...(response ? ["--demand-response"] : []),
    ];
    const { summary, verdict } = await runAndVerify("six-bus", ["--method", method, "--days", "4", ...flags]);
    expect(verdict.passed).toBe(true);
    runs.set(`${method} ${congested} ${response}`, summary);
  }
});

test.each(REFERENCE)(
  "$method, congested $congested, demand response $response costs $cost",
  ({ method, congested, response, cost, within }) => {
    expect(Math.abs(run(method, congested, response).electricityCost / cost - 1)).toBeLessThan(within);
  },
);

test.each([false, true])(
  "without congestion, co converges to do as the ranks settle (demand response %s)",
  (response) => {
    const [co, decoupled] = [run("co", false, response), run("do", false, response)];
    const excess = dailyCosts(co).map((cost, d) => cost / dailyCosts(decoupled)[d] - 1);
    expect(excess[0]).toBeGreaterThan(0.001);
    expect(Math.abs(excess[3])).toBeLessThan(0.0002);
    const ranks = co.days.map(({ creditRanks = {} }) => Object.values(creditRanks));
    const moved = (before: number[], after: number[]) =>
      Math.max(...after.map((rank, i) => Math.abs(rank - before[i])));
    expect(moved(ranks[2], ranks[3])).toBeLessThan(moved([0.5, 0.5, 0.5], ranks[0]) / 2);
    expect(co.loadShed + decoupled.loadShed).toBeCloseTo(0, 4);
  },
);

test("with congestion, do is short of gas and sheds load, and co does not", () => {
  const [co, decoupled] = [run("co", true, false), run("do", true, false)];
  expect(decoupled.loadShed).toBeCloseTo(101.9, 0);
  for (const { gasShortage } of decoupled.days) expect(gasShortage).toBeCloseTo(348.4, 0);
  expect(co.gasShortage).toBe(0);
  expect(co.loadShed).toBeCloseTo(0, 4);
});

test.each([false, true])("demand response lowers the cost of co (congested %s)", (congested) => {
  expect(run("co", congested, true).electricityCost).toBeLessThan(
    0.98 * run("co", congested, false).electricityCost,
  );
});
