import { describe, expect, it } from "vitest";
import { SolveError } from "../../lib/errors.js";
import { range, total } from "../../lib/numbers.js";
import { minus } from "../../lib/solver/expression.js";
import { Model } from "../../lib/solver/model.js";
import { solve } from "../../lib/solver/solver.js";
import { checkLimits } from "../../services/gno/admm/jobs.js";
import { grantNominations, offerLimits } from "../../services/gno/model/limits.js";
import { keepMinimums } from "../../services/gno/model/problems/minimum-shares.js";
import { Random } from "../../toolkit/generate/random.js";
import { audit, dayOf, near, network, node, pipe, randomNetwork, well } from "./networks.js";

/** `MINIMUM_SEEDS=1000` makes a long run of the seeded tests. */
const SEEDS = Number(process.env.MINIMUM_SEEDS ?? 40);

function withMinimums(gas, minimums) {
  const units = gas.contract.units.map((unit, u) => ({ ...unit, minGas: minimums[u] }));
  return { ...gas, contract: { ...gas.contract, units } };
}

/** Units behind a pipe that carries 80. Each is its `minGas`, its `maxGas` and its rank. */
function behindOnePipe(units, wells = [well("a")]) {
  const parts = { nodes: [node("a"), node("b")], pipes: [pipe("a", "b", 2)], wells };
  const gas = network(
    parts,
    units.map(([, most, rank]) => ["b", most, rank]),
  );
  return dayOf(
    withMinimums(
      gas,
      units.map(([least]) => least),
    ),
  );
}

const plan = (gas) => gas.map((each) => [each]);

describe("minGas in sub-problem A", () => {
  // biome-ignore format: a case to a line
  it.each([
    ["lifts a fair share to the minimum", [[30, 40], [0, 60], [0, 90]], [30, 20, 30]],
    ["serves a low rank if all fit", [[20, 60, 0.1], [20, 80, 0.9]], [20, 60]],
    ["serves all where they just fit", [[50, 60], [30, 60]], [50, 30]],
    ["serves the higher rank where they do not", [[50, 60, 0.4], [50, 60, 0.6]], [0, 60]],
    ["leaves out whoever wastes least", [[30, 30], [30, 30], [70, 100]], [0, 0, 80]],
    ["gives a tie to the smaller minimums", [[70, 100], [25, 100], [30, 100]], [0, 40, 40]],
    ["gives nothing to a unit that can never run", [[81, 100], [10, 50]], [0, 50]],
  ])("%s, in any order of units", (_, units, limits) => {
    expect(offerLimits(behindOnePipe(units))).toEqual(near(plan(limits)));
    expect(offerLimits(behindOnePipe(units.toReversed()))).toEqual(near(plan(limits.toReversed())));
  });

  it("serves as many of 40 equal units as fit", () => {
    const limits = offerLimits(behindOnePipe(range(40).map(() => [7, 7.1]))).flat();
    expect(limits).toEqual(range(40).map((unit) => (unit < 11 ? 7.1 : 0)));
  });

  it("still offers the gas that a well forces on a unit with no room for its minimum", () => {
    expect(offerLimits(behindOnePipe([[90, 100]], [well("a", 100, 1, 40)]))).toEqual(near([[80]]));
  });
});

describe("minGas elsewhere", () => {
  const day = behindOnePipe([
    [30, 100],
    [30, 100],
  ]);

  it("keeps a grant at the minimum, and cuts the other nomination further", () => {
    expect(grantNominations(day, [[32], [96]])).toEqual(near([[30], [50]]));
  });

  it("grants a nomination under minGas whole, and nothing to a unit that asks for nothing", () => {
    expect(grantNominations(day, [[20], [100]])).toEqual(near([[20], [60]]));
    expect(grantNominations(day, [[0], [100]])).toEqual(near([[0], [80]]));
  });

  it("leaves no useless remainder in checked limits, and takes no wanted gas for an idle unit", () => {
    expect(checkLimits(day, [[70], [0]]).limits).toEqual(near([[80], [0]]));
    expect(checkLimits(day, [[45], [0]]).limits).toEqual(near([[45], [35]]));
  });
});

it("goes on to another choice when the solver gives up on one", () => {
  const model = new Model();
  const share = { taken: model.variable({ max: 1 }), request: 1, minimum: 0.8 };
  model.atMost(share.taken, 0.5);
  const cost = minus(1, share.taken);
  const search = {
    minimise(goal) {
      model.minimise(goal);
      const solution = solve(model);
      if (goal !== cost && solution.objective > 0) throw new SolveError("No usable answer.");
      return { solution, exact: true };
    },
  };
  const { denied, answer } = keepMinimums({ model, search, cost }, [share], search.minimise(cost));
  expect(denied).toEqual([share]);
  expect(answer.solution.value(share.taken)).toBeCloseTo(0, 9);
});

/**
 * The most worth on a chain a-b-c from 50 to 30 bar, with the units `on` between their bounds. With B and C the gas
 * taken at b and c, the network asks for `B + C ≤ supply` and `((B + C) / first)² + (C / second)² ≤ 1600`. The worth
 * is concave in C, so a ternary search finds its top.
 */
function mostWorth({ first, second, supply }, on) {
  const [atB, atC] = ["b", "c"].map((at) =>
    on.filter((unit) => unit.at === at).sort((x, y) => y.worth - x.worth),
  );
  const least = (units) => total(units.map((unit) => unit.least));
  const roomAtB = (c) => Math.min(supply, first * Math.sqrt(1600 - (c / second) ** 2)) - c;
  const filled = (units, gas) => {
    let left = gas - least(units);
    let worth = 0;
    for (const unit of units) {
      const more = Math.min(left, unit.most - unit.least);
      worth += unit.worth * (unit.least + more);
      left -= more;
    }
    return worth;
  };
  const fits = (c) => roomAtB(c) >= least(atB);
  const worthAt = (c) => (fits(c) ? filled(atB, roomAtB(c)) + filled(atC, c) : -Infinity);
  let [low, high] = [least(atC), supply];
  for (let step = 0; step < 100; step++) {
    const [left, right] = [(2 * low + high) / 3, (low + 2 * high) / 3];
    if (worthAt(left) < worthAt(right)) low = left;
    else high = right;
  }
  return worthAt(low);
}

it("matches the best of all subsets of units on seeded chains", { timeout: 600_000 }, () => {
  let contested = 0;
  for (const seed of range(SEEDS)) {
    const random = new Random(seed);
    const chain = {
      first: random.between(1.5, 4),
      second: random.between(0.7, 3),
      supply: random.between(50, 200),
    };
    const units = range(random.whole(2, 5)).map(() => {
      const most = random.between(20, 100);
      const least = most * random.pick([0, 0.3, 0.5, 0.8, 1]);
      return { at: random.pick(["b", "c"]), least, most, worth: random.pick([0.3, 0.5, 0.5, 0.8]) };
    });
    const parts = {
      nodes: ["a", "b", "c"].map((id) => node(id)),
      pipes: [pipe("a", "b", chain.first), pipe("b", "c", chain.second)],
      wells: [well("a", chain.supply)],
    };
    const gas = network(
      parts,
      units.map(({ at, most, worth }) => [at, most, worth]),
    );
    const day = dayOf(
      withMinimums(
        gas,
        units.map(({ least }) => least),
      ),
    );
    const nominations = units.map(({ most }) => most * random.between(0.4, 1));
    const nominated = units.map((unit, u) => ({
      ...unit,
      least: Math.min(unit.least, nominations[u]),
      most: nominations[u],
      worth: 1,
    }));

    for (const [claims, limits] of [
      [units, offerLimits(day)],
      [nominated, grantNominations(day, plan(nominations))],
    ]) {
      const subsets = range(2 ** claims.length).map((bits) => claims.filter((_, u) => bits & (1 << u)));
      const allFit = mostWorth(chain, claims) > -Infinity;
      const best = Math.max(...(allFit ? [claims] : subsets).map((on) => mostWorth(chain, on)));
      const worth = total(claims.map((unit, u) => unit.worth * limits[u][0]));
      expect(worth, `seed ${seed}`).toBeCloseTo(best, 2);
      const unusable = claims.filter(
        ({ least }, u) => limits[u][0] < least && (allFit || limits[u][0] !== 0),
      );
      expect(unusable, `seed ${seed}`).toEqual([]);
      contested += Number(!allFit);
    }
  }
  expect(contested).toBeGreaterThan(SEEDS / 2);
});

it("gives usable and deliverable limits on seeded meshes with valves and stations", {
  timeout: 600_000,
}, () => {
  for (const seed of range(SEEDS / 10)) {
    const plain = randomNetwork(seed);
    const { units } = plain.contract;
    const gas = withMinimums(
      plain,
      units.map(({ maxGas }) => 0.6 * maxGas),
    );
    const [co, nominating] = [dayOf(gas), dayOf(gas, { method: "do" })];
    const grant = grantNominations(
      nominating,
      units.map(({ maxGas }) => [maxGas, 0.8 * maxGas]),
    );
    for (const [day, limits] of [
      [co, offerLimits(co)],
      [nominating, grant],
    ]) {
      const unusable = limits.flatMap((row, u) =>
        row.filter((limit) => limit > 0 && limit < 0.6 * units[u].maxGas),
      );
      const { feasible, violations } = audit(day, limits);
      expect
        .soft({ unusable, feasible, violations }, `seed ${seed}`)
        .toEqual({ unusable: [], feasible: true, violations: [] });
    }
  }
});
