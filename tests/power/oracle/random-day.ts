import { clamp, range } from "../../../lib/numbers.js";
import { Random } from "../../../toolkit/generate/random.js";
import { dayOf, store, unit } from "../support.js";

/** A small day in which every rule of a unit can bind: tight ramps, start and stop limits, deep dips in load. */
export function randomDay(seed: number) {
  const random = new Random(seed);
  const whole = (least, most) => random.whole(least, most);
  const chance = (share) => random.between(0, 1) < share;
  const count = whole(1, 3);
  const periods = range(count === 3 ? whole(3, 4) : whole(4, 6));

  const slow = range(count).map((index) => {
    const minOutput = 5 * whole(1, 8);
    const maxOutput = minOutput + 10 * whole(3, 18);
    const some = () => (chance(0.15) ? Infinity : 5 * whole(1, 10));
    const [idle, slope, bend, hot] = [
      20 * whole(0, 10),
      whole(5, 40),
      whole(0, 1) * whole(0, 15),
      50 * whole(0, 6),
    ];
    const middle = (minOutput + maxOutput) / 2;
    const value = (output) => idle + slope * output + bend * Math.max(0, output - middle);
    const running = chance(0.4);
    return unit(`G${index}`, {
      fuel: chance(0.4) ? "gas" : "other",
      minOutput,
      maxOutput,
      curve: {
        kind: "piecewise",
        points: [minOutput, middle, maxOutput].map((output) => ({ output, value: value(output) })),
      },
      rampUp: some(),
      rampDown: some(),
      startupLimit: Math.min(maxOutput, minOutput + some() - 5),
      shutdownLimit: Math.min(maxOutput, minOutput + some() - 5),
      minUp: whole(1, 4),
      minDown: whole(1, 3),
      startupCosts: range(whole(1, 3)).map((step) => ({ hoursOff: 1 + 2 * step, cost: hot * (1 + step) })),
      mustRun: running && chance(0.1),
      initial: running
        ? { hours: whole(1, 5), output: chance(0.3) ? undefined : minOutput + 5 * whole(0, 4) }
        : { hours: -whole(1, 6), output: 0 },
    });
  });
  const peaker = unit("peaker", {
    maxOutput: 50 * whole(1, 5),
    curve: {
      kind: "piecewise",
      points: [0, 250].map((output) => ({ output, value: 60 * output })),
    },
    mustRun: true,
  });

  const peak = 60 * count + 10 * whole(0, 10);
  const demand = periods.map((t) => (t > 0 && chance(0.25) ? 5 * whole(0, 6) : peak - 10 * whole(0, 3)));
  const reserve = periods.map(() => 5 * whole(0, 8));
  const day = dayOf(demand, [...slow, peaker], {
    reserves: chance(0.35) ? [{ id: "spinning", requirement: 1, profile: reserve }] : [],
  });
  const limits = slow
    .filter(({ fuel }) => fuel === "gas")
    .map(({ curve: { points } }) => {
      const [least, most] = [points[0].value, points[2].value];
      return periods.map(() => {
        if (chance(0.08)) return least / 2;
        return chance(0.5) ? most : Math.round(random.between(least, most));
      });
    });
  for (const each of slow) if (chance(0.4)) each.shutdownCost = 100 * whole(1, 15);
  return { day, limits, demand };
}

/** Every unit but a small peaker burns gas that its reserve needs too. Most days price a shortfall of reserve. */
export function randomDayWithReserveGas(seed: number) {
  const random = new Random(2e6 + seed);
  const { day: usual, demand } = randomDay(seed);
  const slow = usual.power.units.slice(0, -1).map((each) => ({ ...each, fuel: "gas" }));
  const day = dayOf(demand, [...slow, { ...usual.power.units.at(-1), maxOutput: 20 }], {
    reserves: [{ id: "spinning", requirement: 1, profile: demand.map(() => 5 * random.whole(0, 9)) }],
    reserveNeedsGas: true,
    reserveShortfallCost: random.pick([undefined, 15, 200, 2000]),
  });
  const limits = slow.map(({ curve: { points } }) =>
    demand.map(() => Math.ceil(random.between(points[0].value, points[2].value))),
  );
  return { day, limits, demand };
}

/**
 * The stores are small, lossy and often full; some have an inflow, or a final level out of reach. Most days have loads
 * near the units' minimum outputs, so that burning power in a store would pay.
 */
export function randomDayWithStores(seed: number) {
  const random = new Random(-seed);
  const { day, limits, ...usual } = randomDay(seed);
  const [first] = day.power.units;
  const least = first.minOutput;
  const light = random.pick([true, true, false]);
  if (light) {
    Object.assign(first, { initial: { hours: 5 }, startupCosts: [{ hoursOff: 1, cost: 2000 }] });
    day.states[0] = first.initial;
  }
  const demand = usual.demand.map((load) => (light ? Math.max(0, least + random.whole(-9, 3)) : load));
  day.power.loads[0].profile = demand;
  day.power.storage = range(random.pick([1, 1, 2])).map((index) => {
    const vast = random.between(0, 1) < 0.15;
    const capacity = vast ? 3000 : random.pick([5, 10, 20, 80]);
    const initial = vast ? 0 : capacity * random.pick([0, 0.5, 1, 1]);
    const reservoir = random.pick([true, false, false]);
    return store(`S${index}`, {
      capacity,
      initial,
      final: vast ? capacity : random.pick([initial, initial, 0, capacity]),
      maxCharge: random.pick([reservoir ? 0 : 5, 20, 50, Infinity]),
      maxDischarge: random.pick([10, 20, 50, Infinity]),
      chargeEfficiency: random.pick([0.5, 0.8, 1]),
      dischargeEfficiency: random.pick([0.5, 0.9, 1]),
      inflow: reservoir ? 5 * random.whole(1, 6) : 0,
      profile: demand.map(() => random.whole(0, 2)),
      cost: random.pick([0, 0, 4, 25]),
    });
  });
  return { day, limits, demand };
}

/**
 * Units with outages, deratings, other minimums, ramps, costs and must-run, and gas prices that move. The oracle reads
 * each unit's `byPeriod`, and the models its `changes`.
 */
export function randomDayWithChanges(seed: number) {
  const random = new Random(1e6 + seed);
  const { day, limits, demand } = randomDay(seed);
  for (const written of day.power.units.slice(0, -1)) {
    const { minOutput, maxOutput, curve } = written;
    const kinds = [
      { out: true },
      { maxOutput: minOutput + 10 + 5 * random.whole(0, 3) },
      { minOutput: minOutput + 10 },
      { rampUp: 5 * random.whole(0, 3), rampDown: 5 * random.whole(1, 12) },
      { startupCosts: [{ hoursOff: 0, cost: 200 * random.whole(0, 4) }] },
      { curve: { ...curve, points: curve.points.map((point) => ({ ...point, value: 0.8 * point.value })) } },
      { mustRun: !written.mustRun },
    ].filter((kind) => !kind.startupCosts || written.startupCosts.length === 1);
    const spans = range(random.whole(1, 3)).map(() => {
      const from = random.whole(0, demand.length - 1);
      return { from, to: from + random.whole(1, 3), fields: random.pick(kinds) };
    });
    const changes = demand.map((_, from) => {
      const holding = spans.filter((span) => span.from <= from && from < span.to);
      const fields = Object.assign({}, ...holding.map((span) => span.fields));
      for (const key of holding.length > 0 ? ["startupLimit", "shutdownLimit"] : [])
        fields[key] = clamp(written[key], fields.minOutput ?? minOutput, fields.maxOutput ?? maxOutput);
      return { from, fields };
    });
    const terms = day.power.contract.units.find(({ id }) => id === written.id);
    if (terms) terms.prices = demand.map((_, from) => ({ from, price: random.pick([0.5, 1, 1.5]) }));
    const byPeriod = changes.map(({ fields }, t) => ({
      ...written,
      ...fields,
      price: terms?.prices[t].price,
    }));
    Object.assign(written, { changes, byPeriod });
  }
  return { day, limits, demand };
}
