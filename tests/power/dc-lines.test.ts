import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { findBottlenecks } from "../../lib/report/bottlenecks.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { Model } from "../../lib/solver/model.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { searchPrices } from "../../services/eno/model/prices/price-search.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { Random } from "../../toolkit/generate/random.js";
import { hourlyCosts } from "../../toolkit/report/hourly-costs.js";
import { networkOf } from "../../toolkit/report/network.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { caseOf } from "../support/small-case.js";
import { dayOf, linear, unit } from "./support.js";

const settings = runSettingsSchema.parse({});
const solve = (power) => solvePowerAlone(power, settings);
const broken = (result, power) =>
  [...new Set(verifyResult(result, { power }).violations.map(({ rule }) => rule))].sort();

/** Two hours, with power at $10 in `a` and at $50 in `b`, where the 100 MW of load is. */
const twoBuses = (files) =>
  readPowerCase(
    caseOf({
      "contract.yaml": "format: 1\nname: two\nperiodsPerDay: 2\ngasUnit: t\nunits: []",
      "power/settings.yaml": "format: 1\nsheddingCost: 1000",
      "power/buses.csv": "id\na\nb",
      "power/units.csv": `id,bus,fuel,p_min,p_max,a,b,c,ramp_up,ramp_down,min_up,min_down,startup_cost,initial_hours,initial_output
        A,a,other,0,200,0,10,0,,,,,,1,
        B,b,other,0,200,0,50,0,,,,,,1,`,
      "power/loads.csv": "id,bus,demand,profile\nD,b,100,",
      ...files,
    }),
  );
const dcLine = (row) => ({
  "power/dc_lines.csv": `id,from,to,flow_min,flow_max,loss_fraction,loss_fixed,cost\n${row}`,
});

test.each([
  ["forwards", "X,a,b,0,50,0.2,1,2", { flow: 50, loss: 11 }, 50 * 12 + 61 * 50],
  ["backwards", "X,b,a,-40,90,0.2,1,2", { flow: -40, loss: 11 }, 51 * 10 + 40 * 2 + 60 * 50],
])("a DC line loses power %s, and the report finds it full", (_, row, { flow, loss }, cost) => {
  const power = twoBuses(dcLine(row));
  const result = solve(power);
  expect(broken(result, power)).toEqual([]);
  expect(result.tables[0]["power/dc_lines"][0]).toMatchObject({ flow, loss: expect.closeTo(loss) });
  expect(hourlyCosts(result, power)).toEqual([[expect.closeTo(cost), expect.closeTo(cost)]]);
  expect(findBottlenecks(result, networkOf({ power }))).toMatchObject([
    { table: "power/dc_lines", id: "X", hours: 2 },
  ]);
});

test("a DC line that is out carries and loses nothing", () => {
  const power = twoBuses({
    ...dcLine("X,a,b,10,50,0.2,1,2"),
    "power/changes.csv": "table,id,column,value,from,to\ndc_lines,X,available,0,1,",
  });
  const result = solve(power);
  expect(broken(result, power)).toEqual([]);
  expect(result.tables[0]["power/dc_lines"][0]).toMatchObject({ flow: 0, loss: 0 });
});

test.each([{ maxFlow: 49 }, { lossFraction: 0.1 }, { fixedLoss: 2 }])(
  "the verifier holds a DC line to %o",
  (change) => {
    const power = twoBuses(dcLine("X,a,b,0,50,0.2,1,2"));
    const result = solve(power);
    Object.assign(power.dcLines[0], change);
    expect(broken(result, power)).toEqual(["dc-line"]);
  },
);

test.each([
  ["L,a,b,0.1,80,,30", 30],
  ["L,b,a,0.1,80,-30,", -30],
  ["L,a,b,0.1,80,-30,", 80],
])("the line %s carries %d MW, which the verifier and the report know for its limit", (row, flow) => {
  const power = twoBuses({ "power/lines.csv": `id,from,to,reactance,limit,flow_min,flow_max\n${row}` });
  const result = solve(power);
  expect(result.tables[0]["power/lines"][1].flow).toBeCloseTo(flow);
  expect(broken(result, power)).toEqual([]);
  expect(findBottlenecks(result, networkOf({ power }))).toMatchObject([{ id: "L", hours: 2 }]);
  Object.assign(power.lines[0], { minFlow: -29, maxFlow: 29 });
  expect(broken(result, power)).toEqual(["line-limit"]);
});

/** The cost is piecewise linear in the flow, so its least value is at a corner. */
function cheapestFlow({ units, loads, dcLines: [line] }) {
  const kept = 1 - line.lossFraction;
  const corners = units.map((each, i) =>
    [each.minOutput, each.maxOutput].flatMap((mw) => [mw, mw - loads[i].demand]),
  );
  const flows = [
    ...[0, line.minFlow, line.maxFlow, ...corners[0]],
    ...corners[1].flatMap((mw) => [(line.fixedLoss - mw) / kept, (line.fixedLoss - mw) * kept]),
  ];
  const costs = flows.map((flow) => {
    if (flow < line.minFlow || flow > line.maxFlow) return Infinity;
    const drawn = [flow, line.fixedLoss - (flow > 0 ? flow * kept : flow / kept)];
    const [a, b] = units.map(({ minOutput, maxOutput, curve }, i) => {
      const needed = loads[i].demand + drawn[i];
      if (needed < minOutput - 1e-9 || drawn[i] > maxOutput + 1e-9) return Infinity;
      return curve.b * Math.min(needed, maxOutput) + 1000 * Math.max(0, needed - maxOutput);
    });
    return a + b + line.cost * Math.abs(flow);
  });
  return Math.min(...costs);
}

test("random pairs of islands cost what the best single flow does, even where burning power would pay", () => {
  const kinds = range(120).map((seed) => {
    const random = new Random(seed + 1);
    const buses = ["a", "b"];
    const units = buses.map((bus) =>
      unit(bus, {
        bus,
        mustRun: true,
        minOutput: random.whole(0, 40),
        maxOutput: random.whole(40, 120),
        curve: linear(random.whole(-40, 40)),
      }),
    );
    const loads = buses.map((bus) => ({ id: bus, bus, demand: random.whole(5, 90), profile: [1] }));
    const minFlow = random.pick([-80, -60, -20, 0, 5]);
    const line = {
      ...{ id: "X", from: "a", to: "b", minFlow, maxFlow: minFlow + random.pick([10, 100, 150]) },
      ...{
        lossFraction: random.pick([0, 0.1, 0.4]),
        fixedLoss: random.pick([0, 3]),
        cost: random.pick([0, 0, 4, -2]),
      },
    };
    const day = dayOf([0, 0], units, { buses, loads, dcLines: [line] });
    const best = 2 * cheapestFlow(day.power);
    const check = (value) => expect.soft(value, `seed ${seed}`);
    if (best === Infinity) {
      check(() => solve(day.power)).toThrow(/has no power schedule: in period/);
      return "infeasible";
    }
    const result = solve(day.power);
    check(broken(result, day.power)).toEqual([]);
    check(Math.abs(result.summary.electricityCost - best)).toBeLessThan(0.01 + 1e-4 * Math.abs(best));
    const bound = searchPrices(addPowerProblem(new Model(), day), 1e-6, () => false)?.bound ?? -Infinity;
    check(bound).toBeLessThan(best + 0.01);
    return Number.isFinite(bound) && bound < best - 1 ? "burning would pay" : "plain";
  });
  for (const kind of ["plain", "burning would pay", "infeasible"])
    expect(kinds.filter((each) => each === kind).length, kind).toBeGreaterThanOrEqual(3);
});
