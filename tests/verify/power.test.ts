import { expect, test } from "vitest";
import { brokenBy, type Fault, type Worked } from "./tamper.js";

const respond = (values: object) => (w: Worked) => Object.assign(w.power.demandResponse ?? {}, values);

const untrip = (w: Worked) => w.edit("power/units", "G", { tripped: 0 }, 2, 2);

test.each<Fault>([
  ["an output over the maximum", (w) => w.set("G", { maxOutput: 49.99 }), ["output G"]],
  ["an output under the minimum", (w) => w.set("U", { minOutput: 38 }), ["output U"]],
  [
    "an output while off",
    (w) => w.edit("power/units", "G", { output: 1 }, 1, 1),
    ["output G", "power-balance 1"],
  ],
  ["a rise over the ramp", (w) => w.set("G", { rampUp: 29.99 }), ["ramp G"]],
  ["a fall over the ramp", (w) => w.set("G", { rampDown: 9.99 }), ["ramp G"]],
  ["a rise from the initial output", (w) => w.set("U", { initial: { hours: 5, output: 20 } }), ["ramp U"]],
  ["a start above its limit", (w) => w.set("G", { startupLimit: 19 }), ["ramp G"]],
  ["a stop from above its limit", untrip, ["ramp G"]],
  [
    "a stop too soon after a start on the day before",
    (w) => [untrip(w), w.set("G", { shutdownLimit: 40, minUp: 5 })],
    ["min-up G"],
  ],
  ["a start too soon after a trip", (w) => w.set("G", { minDown: 3 }), ["min-down G"]],
  [
    "a start too soon after the initial state",
    (w) => w.set("G", { initial: { hours: 3, output: 20 } }),
    ["min-down G", "totals"],
  ],
  ["a must-run unit that is off", (w) => w.set("G", { mustRun: true }), ["must-run G"]],
  [
    "a trip with gas enough to run",
    (w) => [w.edit("gas/offtakes", "G", { limit: 5 }, 2, 2), w.edit("gas/offtakes", "G", { limit: 6 }, 2, 3)],
    ["trip G"],
  ],
  ["a run-back with gas enough to ramp", (w) => w.edit("power/units", "G", { tripped: 1 }, 1, 4), ["trip G"]],
  ["a trip of a unit that was off", (w) => w.edit("power/units", "G", { tripped: 1 }, 1, 1), ["trip G"]],
  ["a trip of a unit that burns no gas", (w) => w.edit("power/units", "U", { tripped: 1 }), ["trip U"]],
  [
    "gas under the true curve",
    (w) => w.set("G", { curve: { kind: "quadratic", a: 2, b: 0.1, c: 0.00101 } }),
    ["fuel G", "totals"],
  ],
  ["gas burnt by another kind of unit", (w) => w.edit("power/units", "U", { gas: 1 }), ["fuel U"]],
  [
    "a burn over the contract",
    (w) => Object.assign(w.power.contract.units[0], { maxGas: 9 }),
    ["fuel G", "offtake G"],
  ],
  [
    "a wrong running cost",
    (w) => w.set("U", { curve: { kind: "quadratic", a: 0, b: 10, c: 0 } }),
    ["totals"],
  ],
  [
    "a warm start's cost for a cold one",
    (w) => w.set("G", { initial: { hours: -1, output: 0 } }),
    ["totals"],
  ],
  ["a wrong shedding cost", (w) => Object.assign(w.power, { sheddingCost: 1001 }), ["totals"]],
  ["too little reserve", (w) => w.set("Spin", { requirement: 5.01 }), ["reserve"]],
  ["reserve above the maximum", (w) => w.set("U", { maxOutput: 95 }), ["reserve U"]],
  ["reserve beyond the ramp", (w) => w.edit("power/units", "G", { reserve: 1 }), ["ramp G"]],
  ["reserve from a unit that is off", (w) => w.edit("power/units", "G", { reserve: 1 }, 1, 1), ["reserve G"]],
  [
    "wind over its forecast",
    (w) => w.set("Wind", { profile: [0.5, 0.5, 0.5, 0.5, 0.49] }),
    ["renewable Wind"],
  ],
  ["wind under its minimum", (w) => w.set("Wind", { profile: [1], minProfile: [0.51] }), ["renewable Wind"]],
  ["a load at the wrong bus", (w) => w.set("Roofs", { bus: "2" }), ["demand 2", "demand 3"]],
  [
    "a misstated initial demand",
    (w) => w.edit("power/demand", undefined, { initial: 101 }),
    ["demand", "demand-response"],
  ],
  [
    "more shed than demanded",
    (w) => w.edit("power/buses", "2", { shed: 1 }),
    ["power-balance 2", "shed 2", "totals"],
  ],
  ["power that appears at a bus", (w) => w.set("Wind", { bus: "2" }), ["power-balance 1", "power-balance 2"]],
  ["a backward flow over the limit", (w) => w.set("L32", { limit: 34 }), ["line-limit L32"]],
  ["flows that ignore the reactances", (w) => w.set("L13", { reactance: 0.1001 }), ["power-flow L32"]],
  ["flows that ignore a phase shift", (w) => w.set("L12", { phaseShift: 0.1 }), ["power-flow L32"]],
  ["a price change over its bound", respond({ maxPriceChange: 0.19 }), ["demand-response"]],
  ["two prices in one tariff period", respond({ tariffOf: ["a", "a", "a", "b"] }), ["demand-response"]],
  ["too much load moved", respond({ minSatisfaction: 0.98 }), ["demand-response"]],
  [
    "load that does not follow the elasticities",
    respond({ selfElasticity: -0.11 }),
    ["demand 3", "demand-response"],
  ],
  [
    "demand response that was not asked for",
    (w) => Object.assign(w.summary.settings, { demandResponse: false }),
    ["demand 3", "demand-response"],
  ],
])("catches %s", (_, change, rules) => {
  expect(brokenBy(change)).toEqual(rules);
});

test("catches a day whose energy changes, though every hour follows the elasticities", () => {
  const rules = brokenBy((w) => {
    // Period 1 now reaches the same 102.4 MW from 102.4, with no response of its own.
    w.set("Town", { demand: 1, profile: [112.4, 110, 110, 110] });
    for (const day of [1, 2]) w.edit("power/demand", undefined, { initial: 102.4 }, day, 1);
    const response = w.power.demandResponse;
    if (response) response.crossElasticity[0] = [0, 0, -0.05, -0.05];
  });
  expect(rules).toEqual(["demand-response"]);
});

test.each<[string, Fault[1]]>([
  [
    "a stop that the ramp and the up time allow",
    (w) => [untrip(w), w.set("G", { shutdownLimit: 40, minUp: 4 })],
  ],
  ["a trip inside the minimum up time", (w) => w.set("G", { minUp: 9 })],
  [
    "phase shifts that cancel around the loop",
    (w) => [w.set("L12", { phaseShift: 3 }), w.set("L13", { phaseShift: 3 })],
  ],
  ["a line with no reactance", (w) => [w.set("L12", { reactance: 0 }), w.set("L32", { reactance: 0.2 })]],
])("accepts %s", (_, change) => {
  expect(brokenBy(change)).toEqual([]);
});
