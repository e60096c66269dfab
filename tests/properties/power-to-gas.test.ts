import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { minus, sum, times } from "../../lib/solver/expression.js";
import { Model } from "../../lib/solver/model.js";
import { solve } from "../../lib/solver/solver.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { Random } from "../../toolkit/generate/random.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { solveInProcess } from "../support/in-process.js";
import { caseOf, WINDY } from "../support/small-case.js";

const SEEDS = range(Number(process.env.GRIDPIPE_SEEDS ?? 6)).map((seed) => seed + 1);

/** A tree of pipes that only their caps limit, and one bus with linear units: a linear program. */
function randomHalves(seed) {
  const random = new Random(seed);
  const any = (min, max) => random.whole(min, max);
  const folder = caseOf(WINDY);
  const [gas, power] = [readGasCase(folder), readPowerCase(folder)];
  const node = () => `n${any(0, 3)}`;
  const terms = (letter, min, max) =>
    range(2).map((i) => ({ id: letter + i, maxGas: any(30, 90), price: any(min, max) }));
  const contract = { ...gas.contract, units: terms("G", 15, 30), injections: terms("E", 5, 25) };
  Object.assign(gas, {
    contract,
    nodes: range(4).map((n) => ({ id: `n${n}`, minPressure: 10, maxPressure: 70 })),
    pipes: range(3).map((p) => ({
      id: `P${p}`,
      from: `n${any(0, p)}`,
      to: `n${p + 1}`,
      weymouth: 10,
      maxFlow: any(15, 50),
    })),
    wells: [{ id: "S", node: "n0", minOutput: any(0, 20), maxOutput: any(60, 150), cost: any(8, 14) }],
    loads: [
      { id: "A", node: "n0", demand: any(20, 40), profile: [1], price: 0 },
      { id: "B", node: node(), demand: any(0, 12), profile: [1, 0.5], price: 0 },
    ],
    offtakes: contract.units.map(({ id }) => ({ id, node: node(), creditRank: 0.5 })),
    injections: contract.injections.map(({ id }) => ({ id, node: node() })),
  });
  const free = { ...power.units[0], startupLimit: 100, shutdownLimit: 100 };
  const linear = (b) => ({ kind: "quadratic", a: 0, b, c: 0 });
  Object.assign(power, {
    contract,
    units: [
      ...contract.units.map(({ id }) => ({ ...free, id, curve: linear(random.between(0.8, 1.5)) })),
      { ...free, id: "coal", fuel: "other", curve: linear(any(2, 60)) },
    ],
    renewables: [{ ...power.renewables[0], capacity: any(100, 400), profile: [1, 0.2] }],
    loads: [{ ...power.loads[0], demand: any(80, 220) }],
    electrolysers: contract.injections.map(({ id }) => ({
      id,
      bus: "a",
      maxConsumption: any(30, 150),
      gasPerMwh: random.between(0.3, 0.6),
    })),
  });
  return { gas, power };
}

/** The least cost, written from the equations with none of the operators' code. */
function leastCost({ gas, power }, objective) {
  const model = new Model();
  const upTo = (max) => model.variable({ max });
  const { units, injections } = gas.contract;
  const atContract = objective === "electricity" ? 1 : 0;
  for (const t of range(2)) {
    const into = Object.fromEntries(gas.nodes.map(({ id }) => [id, []]));
    const [shed, coal] = [upTo(power.loads[0].demand), upTo(100)];
    const supply = [shed, coal, upTo(power.renewables[0].capacity * power.renewables[0].profile[t])];
    model.addCost(sum(times(1000, shed), times(power.units[2].curve.b, coal)));
    for (const i of range(2)) {
      const [{ b }, { maxConsumption, gasPerMwh }] = [power.units[i].curve, power.electrolysers[i]];
      const burnt = upTo(Math.min(units[i].maxGas, 100 * b));
      const made = upTo(Math.min(injections[i].maxGas, maxConsumption * gasPerMwh));
      supply.push(times(1 / b, burnt), times(-1 / gasPerMwh, made));
      into[gas.offtakes[i].node].push(times(-1, burnt));
      into[gas.injections[i].node].push(made);
      model.addCost(times(atContract, minus(times(units[i].price, burnt), times(injections[i].price, made))));
    }
    const [{ minOutput, maxOutput, cost }] = gas.wells;
    const well = model.variable({ min: minOutput, max: maxOutput });
    into.n0.push(well);
    model.addCost(times((1 - atContract) * cost, well));
    for (const { node, demand, profile } of gas.loads) into[node].push(-demand * profile[t % profile.length]);
    for (const { from, to, maxFlow } of gas.pipes) {
      const flow = model.variable({ min: -maxFlow, max: maxFlow });
      into[from].push(times(-1, flow));
      into[to].push(flow);
    }
    for (const flows of Object.values(into)) model.equal(sum(flows), 0);
    model.equal(sum(supply), power.loads[0].demand);
  }
  return solve(model).objective;
}

test.each(SEEDS)(
  "with electrolysers, costs agree with an independent linear program (seed %i)",
  async (seed) => {
    const halves = randomHalves(seed);
    const excess = async (method, objective = "electricity") => {
      const result = await solveInProcess(halves, { method, objective, gap: 0 });
      expect(verifyResult(result, halves), method).toMatchObject({ violations: [], passed: true });
      return result.summary[`${objective}Cost`] - leastCost(halves, objective);
    };
    expect(await excess("joint")).toBeCloseTo(0, 2);
    expect(await excess("joint", "system")).toBeCloseTo(0, 2);
    // A shared limit keeps back a millionth of the gas, which may shed load at $1,000.
    expect(Math.abs(await excess("shared"))).toBeLessThan(1);
    for (const method of ["co", "do"]) expect(await excess(method)).toBeGreaterThan(-0.01);
  },
);
