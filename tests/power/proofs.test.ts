import { afterEach, describe, expect, test, vi } from "vitest";
import { NoAnswer } from "../../lib/errors.js";
import { Solution } from "../../lib/solver/solution.js";
import { Solver } from "../../lib/solver/solver.js";
import { solvePowerStep } from "../../services/eno/admm/jobs.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { solveJointDay } from "../../toolkit/joint/day.js";
import { dayOf as gasDayOf, network, node, well } from "../gas/networks.js";
import { column, dayOf, linear, unit } from "./support.js";

/** HiGHS's presolve proves that `base` must stay off here, at a cost of $15,000. */
function dipInLoad() {
  const base = unit("G1", {
    ...{ fuel: "gas", minOutput: 20, maxOutput: 200, rampUp: 30, rampDown: 15, minUp: 3 },
    ...{ startupLimit: 40, shutdownLimit: 25, initial: { hours: -5, output: 0 } },
  });
  return dayOf([100, 100, 100, 0], [base, unit("dear", { maxOutput: 200, curve: linear(50) })]);
}

afterEach(() => vi.restoreAllMocks());

describe("a unit that must start, run its minimum time and stop before a dip", () => {
  test("runs when the power side is solved alone", () => {
    const schedule = scheduleDay(dipInLoad());
    expect(schedule.totals.electricityCost).toBeCloseTo(10_800, 4);
    expect(column(schedule, "units", "output", "G1")).toEqual([40, 40, 25, 0]);
  });

  test("runs under joint", () => {
    const gas = network({ nodes: [node("a")], wells: [well("a", 1e6)] }, [["a", 1e6]], 4);
    const { schedule } = solveJointDay(gasDayOf(gas), dipInLoad());
    expect(schedule.totals.electricityCost).toBeCloseTo(10_800, 4);
  });

  test("runs in a step of ADMM", () => {
    const zeros = [0, 0, 0, 0];
    const { gas } = solvePowerStep(
      dipInLoad(),
      { targets: [zeros], prices: [zeros], steps: zeros },
      "decide",
    );
    expect(gas[0].map(Math.round)).toEqual([400, 400, 250, 0]);
  });
});

/** Lets `tamper` replace what each of HiGHS's searches of the whole model returns. No search before them finds anything. */
function tamperWithSearches(tamper) {
  const { solve } = Solver.prototype;
  vi.spyOn(Solver.prototype, "solve").mockImplementation(function (options) {
    if (options?.cutoff !== undefined) return undefined;
    const solution = solve.call(this, options);
    return options?.workLimit && !options.heuristic ? tamper(solution) : solution;
  });
}

test("a bound above the cost of a schedule in hand is set aside, and the day says so", () => {
  const day = dayOf([50], [unit("G", { curve: linear(10, 400) })]);
  tamperWithSearches(({ objective, columnValues }) => {
    const none = new Float64Array();
    return new Solution("optimal", objective, objective + 100, columnValues, none, none);
  });
  const { totals, gap, notes } = scheduleDay(day);
  expect(totals.electricityCost).toBeCloseTo(900);
  // What is left is the relaxation's bound: the unit half on, for $700.
  expect(gap).toBeCloseTo(200 / 900);
  expect(notes).toEqual([expect.stringContaining("claimed a bound above the cost")]);
});

test("a solver that fails outright is reported with the day and advice", () => {
  tamperWithSearches(() => {
    throw new NoAnswer("unknown");
  });
  expect(() => scheduleDay(dipInLoad())).toThrow(/^Day 1, power side: .*numerical trouble.* Look for/);
});
