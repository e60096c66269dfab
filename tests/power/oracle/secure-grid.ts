/** Small seeded grids, and their cheapest secure dispatch by one LP that has a power flow for every outage. */
import { itemAt } from "../../../lib/case/changes.js";
import { range } from "../../../lib/numbers.js";
import { minus, sum, times } from "../../../lib/solver/expression.js";
import { Model } from "../../../lib/solver/model.js";
import { solve } from "../../../lib/solver/solver.js";
import { Random } from "../../../toolkit/generate/random.js";
import { dayOf, line, linear, unit } from "../support.js";

/** It may have spurs, parallel lines, phase shifts, odd reactances, changes and a list. One period is written by angles. */
export function randomGrid(seed: number) {
  const random = new Random(seed);
  const chance = (share) => random.between(0, 1) < share;
  const buses = range(random.whole(3, 7)).map((bus) => `b${bus}`);
  const ends = buses.slice(1).map((bus, index) => [bus, buses[random.whole(0, index)]]);
  for (const _ of range(random.whole(1, 5))) {
    const from = random.pick(buses);
    ends.push([from, random.pick(buses.filter((bus) => bus !== from))]);
  }
  const lines = ends.map(([from, to], index) =>
    line(`L${index}`, from, to, {
      reactance: random.between(0.05, 0.4),
      limit: chance(0.15) ? Infinity : random.whole(30, 90),
      phaseShift: chance(0.15) ? random.between(-0.5, 0.5) : 0,
      ...(chance(0.4) && { emergencyLimit: random.whole(30, 120) }),
      ...(chance(0.15) && {
        changes: [{ from: 1, fields: random.pick([{ out: true, limit: 0 }, { emergencyLimit: 25 }]) }],
      }),
    }),
  );
  random.pick(lines).reactance = random.pick([0.1, 0.1, 0, -0.004, 1e-5]);
  const units = range(3).map((index) =>
    unit(`G${index}`, {
      bus: random.pick(buses),
      maxOutput: 200,
      curve: linear(random.between(5, 80)),
      mustRun: true,
    }),
  );
  const profile = random.pick([[1], [1, 0.8], [0.7, 1]]);
  return dayOf(profile, units, {
    buses,
    lines,
    loads: buses.map((bus) => ({ id: bus, bus, demand: random.between(5, 50), profile })),
    ...(chance(0.25) && {
      contingencies: lines.filter((_, index) => index % 2 === 0).map(({ id }) => ({ id })),
    }),
    settings: { n1: true },
  });
}

function joins(lines, from, to) {
  const reached = new Set([from]);
  for (const bus of reached) {
    for (const ends of lines.map((each) => [each.from, each.to]).filter((ends) => ends.includes(bus))) {
      for (const end of ends) reached.add(end);
    }
  }
  return reached.has(to);
}

/** The cost of period `t`, with `extra` MW of demand by bus. */
export function cheapestSecure(power, t, extra = {}) {
  const model = new Model();
  const injections = new Map();
  for (const { bus, demand, profile } of power.loads) {
    const load = demand * profile[t] + (extra[bus] ?? 0);
    const shed = model.variable({ max: load });
    model.addCost(times(power.sheddingCost, shed));
    injections.set(bus, minus(shed, load));
  }
  for (const { bus, maxOutput, curve } of power.units) {
    const output = model.variable({ max: maxOutput });
    model.addCost(times(curve.b, output));
    injections.set(bus, sum(injections.get(bus), output));
  }
  const addFlow = (lines, limitOf) => {
    const angles = new Map(power.buses.map(({ id }) => [id, model.variable({ min: -Infinity })]));
    const net = new Map(injections);
    for (const each of lines) {
      const { from, to, reactance, phaseShift } = each;
      const flow = model.variable({ min: -limitOf(each), max: limitOf(each) });
      const shift = (power.baseMva * phaseShift * Math.PI) / 180;
      model.equal(sum(times(reactance, flow), shift), minus(angles.get(from), angles.get(to)));
      net.set(from, minus(net.get(from), flow)).set(to, sum(net.get(to), flow));
    }
    for (const balance of net.values()) model.equal(balance, 0);
  };
  const lines = power.lines.map((each) => itemAt(each, t)).filter(({ out }) => !out);
  addFlow(lines, ({ limit }) => limit);
  for (const lost of lines.filter(({ id }) => power.contingencies?.some((each) => each.id === id) ?? true)) {
    const left = lines.filter((each) => each !== lost);
    if (joins(left, lost.from, lost.to)) addFlow(left, (each) => each.emergencyLimit ?? each.limit);
  }
  return solve(model)?.objective ?? Infinity;
}
