import { describe, expect, it } from "vitest";
import { range, total } from "../../lib/numbers.js";
import type { GasCase } from "../../services/gno/case/types.js";
import { boundLimits } from "../../services/gno/model/bound.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { scpTrace } from "../../services/gno/model/scp-trace.js";
import { Random } from "../../toolkit/generate/random.js";
import { audit, brokenRules, dayOf, load, network, node, pipe, randomNetwork, well } from "./networks.js";

const [SOURCE, LOWEST] = [60, 30];

/** A tree in the hills, fed at node 0, with a unit at its last node. Pipe `n − 1` feeds node `n`, written either way round. */
function hillyTree(seed: number, profile = [1], linepack?: number) {
  const random = new Random(seed);
  const size = 3 + (seed % 5);
  const parents = range(size).map((n) => Math.floor(random.between(0, n)));
  const nodes = range(size).map((n) => ({
    ...(n ? node(`${n}`, LOWEST, 80) : node("0", SOURCE, SOURCE)),
    elevation: random.between(-200, 1500),
  }));
  const pipes = range(size)
    .slice(1)
    .map((n) => {
      const [from, to] = (n + seed) % 2 ? [parents[n], n] : [n, parents[n]];
      return {
        ...pipe(`${from}`, `${to}`, random.between(3, 6)),
        soundSpeed: random.between(320, 380),
        linepack,
      };
    });
  const loads = range(size).map((n) => load(`${n}`, random.between(2, 10), profile));
  const gas = network({ nodes, pipes, loads, wells: [well("0")] }, [[`${size - 1}`, 900]], profile.length);

  /** Each node's pressure, from the closed form along the flow, where each node gives up `taken`. */
  const pressures = (taken: number[]) => {
    const flows = [...taken];
    for (let n = size - 1; n > 0; n--) flows[parents[n]] += flows[n];
    const squares = [SOURCE ** 2];
    for (let n = 1; n < size; n++) {
      const { weymouth, soundSpeed } = pipes[n - 1];
      const s = (2 * 9.80665 * (nodes[n].elevation - nodes[parents[n]].elevation)) / soundSpeed ** 2;
      const levelDrop = (flows[n] * Math.abs(flows[n])) / weymouth ** 2;
      squares[n] = (squares[parents[n]] - (levelDrop * (Math.exp(s) - 1)) / s) / Math.exp(s);
    }
    return squares.map(Math.sqrt);
  };
  const taken = (unit: number, t = 0) =>
    loads.map(({ demand }, n) => demand * profile[t] + (n === size - 1 ? unit : 0));
  let [most, tooMuch] = [0, 900];
  while (tooMuch - most > 1e-9) {
    const middle = (most + tooMuch) / 2;
    if (pressures(taken(middle)).every((pressure) => pressure >= LOWEST)) most = middle;
    else tooMuch = middle;
  }
  return { gas, parents, pressures, taken, most };
}

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 3));
const pressuresOf = ({ tables }: ReturnType<typeof audit>) =>
  tables["gas/nodes"].map(({ pressure }) => pressure);

describe.each(range(8))("hilly tree %i", (seed) => {
  it("delivers what the closed form allows, by both solvers and by the bound", () => {
    const { gas, pressures, taken, most } = hillyTree(seed);
    const day = dayOf(gas);
    const limits = offerLimits(day);
    expect(limits[0][0] / most).toBeCloseTo(1, 5);
    const dispatch = audit(day, limits);
    expect(dispatch).toMatchObject({ feasible: true, violations: [] });
    expect(pressuresOf(dispatch)).toEqual(close(pressures(taken(limits[0][0]))));

    // The unit's gas is worth its price of 4 times its rank of 0.5.
    const cones = scpTrace(dayOf(gas, { gasSolver: "scp" }));
    expect(cones[cones.length - 1].objective / (2 * most)).toBeCloseTo(1, 3);
    expect(boundLimits(day, limits).deliveredBound / most).toBeCloseTo(1, 3);
  });

  it("follows the closed form through a day with linepack", () => {
    const [burn, linepack] = [[10, 45, 25], 0.4];
    const { gas, parents, pressures, taken } = hillyTree(seed, [1, 1.4, 0.6], linepack);
    let expected = burn.map((unit, t) => pressures(taken(unit, t)));
    for (const _ of range(200)) {
      expected = expected.map((now, t, all) => {
        const before = all.at(t - 1) as number[];
        const given = taken(burn[t], t);
        for (let n = 1; n < given.length; n++) {
          const ends = [n, parents[n]];
          const gain = (linepack * total(ends.map((end) => now[end] - before[end]))) / 2;
          for (const end of ends) given[end] += gain / 2;
        }
        return pressures(given);
      });
    }
    const dispatch = audit(dayOf(gas), [burn]);
    expect(dispatch).toMatchObject({ feasible: true, violations: [] });
    expect(pressuresOf(dispatch)).toEqual(close(expected.flat()));
  });

  it("offers the steady limit in a cyclic day of one period", () => {
    const { gas, most } = hillyTree(seed, [1], 0.4);
    expect(offerLimits(dayOf(gas))[0][0] / most).toBeCloseTo(1, 3);
  });
});

/** One pipe from `a` to `b`, which lies `rise` metres higher. */
function slope(rise: number, parts: Partial<GasCase> = {}) {
  const nodes = [node("a", 50, 50), { ...node("b", 52, 70), elevation: rise }];
  const pipes = [{ ...pipe("a", "b", 3), soundSpeed: 350 }];
  return network({ nodes, pipes, wells: [well("a")], ...parts }, [["b", 500]]);
}

it("gas runs downhill to a higher pressure, and the bound allows for it", () => {
  const s = (2 * 9.80665 * -1000) / 350 ** 2;
  const most = 3 * Math.sqrt(((50 ** 2 - Math.exp(s) * 52 ** 2) * s) / (Math.exp(s) - 1));
  const day = dayOf(slope(-1000));
  expect(offerLimits(day)[0][0]).toBeCloseTo(most, 3);
  expect(boundLimits(day, offerLimits(day)).deliveredBound / most).toBeCloseTo(1, 3);
});

it("the verifier fails a flow that was found for another slope", () => {
  expect(brokenRules(slope(-1000), 20, slope(-1000))).toEqual([]);
  for (const rise of [-999, 0, 1000])
    expect(brokenRules(slope(-1000), 20, slope(rise))).toEqual(["weymouth"]);
});

it("the verifier finds a needless shortfall on a slope, and passes one that the climb forces", () => {
  const hill = (demand: number, most: number) =>
    slope(1000, {
      nodes: [node("a", 30, most), { ...node("b", 40, 40), elevation: 1000 }],
      loads: [load("b", demand)],
    });
  const forced = audit(dayOf(hill(80, 50)), [[0]]);
  expect(forced.totals.firmShortfall).toBeGreaterThan(1);
  expect(forced.violations).toEqual([]);
  expect(brokenRules(hill(80, 50), 0, hill(80, 60))).toContain("firm-first");
});

it.each([0, 2, 3])("meshed network %i verifies in the hills, and is unchanged on a plateau", (seed) => {
  const level = randomNetwork(seed);
  const random = new Random(seed);
  const raised = (height: () => number) => ({
    ...level,
    nodes: level.nodes.map((each) => ({ ...each, elevation: height() })),
    pipes: level.pipes.map((each) => ({ ...each, soundSpeed: 350 })),
  });
  expect(offerLimits(dayOf(raised(() => 800)))).toEqual(offerLimits(dayOf(level)));
  const day = dayOf(raised(() => random.between(0, 400)));
  expect(audit(day, offerLimits(day))).toMatchObject({ feasible: true, violations: [] });
});
