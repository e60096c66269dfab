import { describe, expect, test } from "vitest";
import { range, total } from "../../lib/numbers.js";
import { SHORT_OF_END_CONDITION } from "../../lib/run/notes.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { withHorizonProblem } from "../../services/gno/model/horizon/baseline.js";
import { grantNominations, offerLimits } from "../../services/gno/model/limits.js";
import { offerSharedLimits, reviseSharedLimits } from "../../services/gno/model/shared-limits.js";
import { solveGasAlone } from "../../toolkit/days/gas-alone.js";
import { Random } from "../../toolkit/generate/random.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { audit, dayOf, link, load, near, network, node, pipe, well } from "./networks.js";

const store = (changes = {}) => ({
  ...{ id: "V", node: "a", capacity: 100, initial: 50, final: 50 },
  ...{ maxInjection: Infinity, maxWithdrawal: Infinity, cost: 0, ...changes },
});

/** One node with a well of 30 an hour, firm load of 10, 50, 10 and 10, and a store: 40 are left for the day. */
function tank(units, changes = {}) {
  const parts = { nodes: [node("a")], wells: [well("a", 30)], loads: [load("a", 10, [1, 5, 1, 1])] };
  return network({ ...parts, storage: [store()], ...changes }, units, 4);
}

/** A well at 50 bar feeds node `b` through one pipe that holds gas. */
function line(firm, changes = {}, units: [string, number][] = [["b", 1000]]) {
  const parts = { nodes: [node("a", 50, 50), node("b")], wells: [well("a")], loads: [load("b", 1, firm)] };
  return network(
    { ...parts, pipes: [{ ...pipe("a", "b", 2), linepack: 4, ...changes }] },
    units,
    firm.length,
  );
}

function alone(gas, settings = {}, extras = {}) {
  const result = solveGasAlone(gas, runSettingsSchema.parse(settings), extras);
  expect(verifyResult(result, { gas })).toMatchObject({ violations: [], passed: true });
  return result;
}

describe("sub-problem A over a horizon", () => {
  test("spreads a daily quantity evenly over units and periods", () => {
    const limits = offerLimits(
      dayOf(
        tank([
          ["a", 30],
          ["a", 10],
        ]),
      ),
    );
    expect(total(limits.flat())).toBeCloseTo(40, 5);
    for (const gas of limits[0]) expect(gas).toBeCloseTo(7.5, 1);
    for (const gas of limits[1]) expect(gas).toBeCloseTo(2.5, 1);
  });

  test("solves a large horizon by the interior-point method, and shares its bottleneck evenly", () => {
    // 64 pipes in a row carry as much as one with an eighth of their constant: 2 · √(50² − 30²) = 80.
    const gas = network(
      {
        nodes: range(65).map((n) => node(`n${n}`)),
        pipes: range(64).map((n) => ({ ...pipe(`n${n}`, `n${n + 1}`, 16), linepack: 0.1 })),
        wells: [well("n0")],
      },
      [
        ["n64", 120],
        ["n64", 40],
      ],
      24,
    );
    const day = dayOf(gas);
    expect(
      withHorizonProblem(day, { pressureLimits: "exact" }, ({ search }) => search.fromInside(0)?.exact),
    ).toBe(true);
    const limits = offerLimits(day);
    expect(limits).toEqual([60, 20].map((each) => range(24).map(() => expect.closeTo(each, 1))));
    expect(audit(day, limits)).toMatchObject({ feasible: true, violations: [] });
  });

  test("does not count on one unit's gas to draw flow away from a full pipe", () => {
    const parts = {
      nodes: [node("a"), node("b"), node("c")],
      pipes: [pipe("a", "b", 5), pipe("a", "c", 5), pipe("b", "c", 5, 10)],
      wells: [well("a")],
      storage: [store()],
    };
    const units: [string, number][] = [
      ["b", 20],
      ["c", 100],
    ];
    const day = dayOf(network(parts, units, 2));
    const [most, safe] = [offerLimits(day, { whole: true }), offerLimits(day)];
    expect(audit(day, [[0, 0], most[1]]).feasible).toBe(false);
    expect(safe).toEqual(near([20, 10 + 10 * Math.SQRT2].map((gas) => [gas, gas])));
    expect(audit(day, [[0, 0], safe[1]])).toMatchObject({ feasible: true, violations: [] });
  });

  test("gives it to the higher rank", () => {
    const limits = offerLimits(
      dayOf(
        tank([
          ["a", 30, 0.4],
          ["a", 10, 0.9],
        ]),
      ),
    );
    expect(limits).toEqual(
      near([
        [0, 0, 0, 0],
        [10, 10, 10, 10],
      ]),
    );
  });

  test.each([
    [
      [4, 5],
      [5, 5],
    ],
    [
      [4, 9],
      [10, 0],
    ],
  ])("with minimums of %j gives each hour %j", (minimums, expected) => {
    const gas = tank([
      ["a", 20],
      ["a", 20],
    ]);
    for (const [unit, minGas] of minimums.entries()) gas.contract.units[unit].minGas = minGas;
    const limits = offerLimits(dayOf(gas));
    expect(total(limits.flat())).toBeCloseTo(40, 5);
    for (const [unit, row] of limits.entries()) {
      for (const limit of row) expect(limit === 0 || limit >= minimums[unit]).toBe(true);
      // Every hour keeps a unit that can run.
      if (expected[unit] > 0) expect(Math.min(...row)).toBeGreaterThanOrEqual(minimums[unit]);
    }
  });

  test("grants a nomination that needs the store", () => {
    const nomination = [[0, 35, 0, 0]];
    expect(grantNominations(dayOf(tank([["a", 50]])), nomination)).toEqual(nomination);
  });

  test("lets an injection count on no unit, and a unit on no injection", () => {
    const gas = tank([["a", 30]], { injections: [{ id: "E", node: "a" }] });
    gas.contract.injections = [{ id: "E", maxGas: 100, price: 1 }];
    const [unit, injection] = offerLimits(dayOf(gas));
    expect(total(unit)).toBeCloseTo(40, 5);
    // The firm load, and the room in the store.
    expect(total(injection)).toBeCloseTo(80 + 50, 5);
  });

  /** The most gas for the unit, by dynamic programming over the far pressure, from the equations alone. */
  function mostByPressures(firm, { weymouth, linepack, initialLinepack }) {
    const first = (2 * initialLinepack) / linepack - 50;
    const grid = [...range(801).map((step) => 30 + step / 40), first];
    let best = grid.map((_, index) => (index === grid.length - 1 ? 0 : -Infinity));
    for (const demand of firm) {
      best = grid.map((pressure) => {
        const flow = weymouth * Math.sqrt(50 ** 2 - pressure ** 2);
        return grid.reduce((most, before, index) => {
          const packed = (linepack * (pressure - before)) / 2;
          const left = flow - packed / 2 - demand;
          return left < 0 || flow + packed / 2 < 0 ? most : Math.max(most, best[index] + left);
        }, -Infinity);
      });
    }
    return Math.max(...best.filter((_, index) => grid[index] >= first));
  }

  test.each(range(12))("seed %i: finds what a search of all pressures finds", (seed) => {
    const random = new Random(seed);
    const [weymouth, linepack] = [random.between(1.5, 3), random.between(2, 8)];
    const held = { weymouth, linepack, initialLinepack: (linepack * (50 + random.between(32, 42))) / 2 };
    // One hour's firm load is more than the pipe carries in steady flow.
    const firm = random
      .shuffled([10, 20, 30])
      .toSpliced(random.whole(1, 2), 0, 40 * weymouth + 0.4 * linepack);
    const { delivered, firmShortfall } = alone(line(firm, held)).summary;
    const most = mostByPressures(firm, held);
    expect(firmShortfall).toBeCloseTo(0, 4);
    expect(delivered).toBeGreaterThan(most * (1 - 1e-3));
    expect(delivered).toBeLessThan(most * (1 + 2e-3));
  });
});

describe("sub-problem B over a horizon", () => {
  test("buys cheap gas early for a dear hour, and prices each hour", () => {
    const wells = [
      { ...well("a", 40, 1), profile: [1, 0, 0.25, 0.25] },
      { ...well("a", 100, 9), id: "dear" },
    ];
    const gas = tank([], { wells, storage: [store({ initial: 0, final: 0, cost: 2 })] });
    const { totals, tables, violations } = audit(dayOf(gas), []);
    expect(violations).toEqual([]);
    expect(totals.gasCost).toBeCloseTo(60 * 1 + 30 * 2 + 20 * 9);
    expect(tables["gas/storage"].map(({ level }) => level)).toEqual(near([[30, 0, 0, 0]])[0]);
    expect(tables["gas/nodes"].slice(0, 2).map(({ price }) => price)).toEqual(near([[7, 9]])[0]);
  });

  test("fails a consumption that would leave the store short, and names it", () => {
    const { feasible, notes } = audit(dayOf(tank([["a", 50]])), [[0, 45, 0, 0]]);
    expect(feasible).toBe(false);
    expect(notes[0]).toMatch(/^Period 2: the network cannot deliver.*store V must end with 50/);
  });

  test("puts firm load before an end condition, and that before the units", () => {
    const { summary } = alone(tank([["a", 50]], { storage: [store({ final: 100 })] }));
    expect(summary).toMatchObject({ delivered: 0, firmShortfall: expect.closeTo(0, 6) });
    expect(summary.days[0].notes).toEqual([
      expect.stringMatching(`^${SHORT_OF_END_CONDITION} store V by (10|9.999)`),
    ]);
  });

  test("sets a valve for each period", () => {
    const gas = line([10, 10, 10], {}, [["c", 100]]);
    gas.nodes.push(node("c", 0, 50));
    gas.valves.push(link("b", "c"));
    expect(alone(gas).summary.delivered).toBeCloseTo(3 * (2 * 40 - 10), 1);
  });

  test("keeps a mild day's pipe full enough for the cold day after it", () => {
    // The pipe holds 80 between its limits, and the cold morning needs 65 of them.
    const gas = line([10, 10, 10, 10, 100, 10, 10, 10], { weymouth: 50 });
    gas.nodes[0].minPressure = 30;
    gas.wells[0].maxOutput = 40;
    gas.contract.periodsPerDay = 4;
    gas.contract.units[0].maxGas = 5;
    const { days } = alone(gas, { days: 2 }).summary;
    expect(days[1]).toMatchObject({
      firmShortfall: expect.closeTo(0, 5),
      delivered: expect.closeTo(20, 4),
      notes: [],
    });
  });

  test("says that Algorithm 1 and the bound cannot serve it", () => {
    const { summary } = alone(line([10, 20]), { gasSolver: "scp" }, { bound: true, trace: true });
    expect(summary.bound).toBeUndefined();
    expect(summary.days[0].notes).toEqual([
      expect.stringContaining("scp"),
      expect.stringContaining("--bound"),
    ]);
  });
});

describe("shared limits over a horizon", () => {
  const day = dayOf(
    tank([
      ["a", 20],
      ["a", 20],
    ]),
    { method: "shared" },
  );

  test("state a daily quantity as one limit", () => {
    const { shared, spanning } = offerSharedLimits(day).offer;
    expect(shared).toEqual([]);
    expect(spanning[0].terms.map(({ weight }) => weight)).toEqual(range(8).map(() => 1));
    expect(spanning[0].bound).toBeCloseTo(40, 1);
  });

  test("give an ENO that cannot read them limits that were checked", () => {
    const { offer, memory } = offerSharedLimits(day);
    const wanted = [
      [20, 20, 0, 0],
      [0, 20, 0, 0],
    ];
    const next = reviseSharedLimits({ ...day, spanningLimits: false }, offer, wanted, memory, false).offer;
    expect(next.spanning).toBeUndefined();
    expect(total(next.limits.flat())).toBeCloseTo(40, 3);
    expect(audit(day, next.limits)).toMatchObject({ feasible: true, violations: [] });
  });
});
