/**
 * The cheapest day, by trying every on-and-off pattern with a plain LP for its outputs. It is written from the rules
 * in docs/power-model.md, has no binaries, and gives HiGHS no chance to presolve.
 */
import { range, total } from "../../../lib/numbers.js";
import { minus, sum, times } from "../../../lib/solver/expression.js";
import { Model } from "../../../lib/solver/model.js";
import { solve } from "../../../lib/solver/solver.js";
import { addStore, leastOnLines } from "./stores.js";

/** A unit in period `t`. A test that changes it lists it for every period in `byPeriod`. */
const during = (unit, t) => unit.byPeriod?.[t] ?? unit;

/** What a pattern's starts and stops cost, or `undefined` where it breaks a unit's up time, down time or must-run. */
function startsOf(unit, on) {
  let [running, hours, cost] = [unit.initial.hours > 0, Math.abs(unit.initial.hours), 0];
  for (const [t, runs] of on.entries()) {
    const { mustRun, out, startupCosts, shutdownCost = 0 } = during(unit, t);
    if (runs ? out : mustRun) return undefined;
    if (runs !== running) {
      if (hours < (running ? unit.minUp : unit.minDown)) return undefined;
      const reached = startupCosts.filter(({ hoursOff }) => hoursOff <= hours);
      if (runs) cost += (reached.at(-1) ?? startupCosts[0])?.cost ?? 0;
      else cost += shutdownCost;
      [running, hours] = [runs, 0];
    }
    hours++;
  }
  const stopsAtOnce = unit.initial.hours > 0 && !on[0];
  return stopsAtOnce && unit.initial.output > unit.shutdownLimit ? undefined : cost;
}

/** One unit's outputs under a pattern. Each is a mix of the corners of its curve. */
function addUnit(model, { unit: written, on, gasLimits }, reserveNeedsGas = false) {
  let last = written.initial.output;
  return on.map((runs, t) => {
    if (!runs) return { output: 0, reserve: 0 };
    const unit = during(written, t);
    const { points } = unit.curve;
    const weights = points.map(() => model.variable());
    const mixed = (key) => sum(points.map((point, corner) => times(point[key], weights[corner])));
    const [output, reserve] = [mixed("output"), model.variable()];
    const reach = sum(output, reserve);
    model.equal(sum(weights), 1);
    model.addCost(times(unit.price ?? 1, mixed("value")));
    model.between(unit.minOutput, output, Infinity);
    if (gasLimits) model.atMost(mixed("value"), gasLimits[t]);
    if (gasLimits && reserveNeedsGas) {
      const called = points.map(() => model.variable());
      const at = (key) => sum(points.map((point, corner) => times(point[key], called[corner])));
      model.equal(sum(called), 1);
      model.equal(at("output"), reach);
      model.atMost(at("value"), gasLimits[t]);
    }
    model.atMost(reach, unit.maxOutput);
    if (on[t + 1] === false) model.atMost(reach, unit.shutdownLimit);
    if (!(on[t - 1] ?? unit.initial.hours > 0)) model.atMost(reach, unit.startupLimit);
    else if (last !== undefined) {
      const rise = Math.max(unit.rampUp, unit.minOutput - during(written, t - 1).minOutput);
      model.between(-Infinity, minus(reach, last), rise);
      model.between(-Infinity, minus(last, output), unit.rampDown);
    }
    last = output;
    return { output, reserve };
  });
}

function optimum(model) {
  return solve(model, { tuning: { presolve: "off" } })?.objective ?? Infinity;
}

/** The least cost of these patterns, or `ceiling` if that is less. */
function dispatchCost(power, demand, patterns, ceiling) {
  const model = new Model();
  const units = patterns.map((pattern) => addUnit(model, pattern, power.reserveNeedsGas));
  const stores = (power.storage ?? []).map((store) => addStore(model, store, range(demand.length)));
  for (const [t, load] of demand.entries()) {
    const shed = model.variable({ max: load });
    model.addCost(times(power.sheddingCost, shed));
    const stored = stores.map((steps) => steps[t].power);
    model.equal(sum(shed, stored, ...units.map((periods) => periods[t].output)), load);
    const needed = power.reserves[0]?.profile[t] ?? 0;
    const short = model.variable({ max: power.reserveShortfallCost ? needed : 0 });
    model.addCost(times(power.reserveShortfallCost ?? 0, short));
    model.atLeast(
      sum(
        short,
        units.map((periods) => periods[t].reserve),
      ),
      needed,
    );
  }
  return leastOnLines(model, stores.flat(), ceiling);
}

/** No dispatch of these patterns costs less than the merit order of each period does, with the stores' power free. */
function meritOrderCost(power, demand, patterns) {
  const most = (limit) => total((power.storage ?? []).map((store) => store[limit]));
  const costs = demand.map((load, t) => {
    const curves = patterns
      .filter(({ on }) => on[t])
      .map(({ unit }) => {
        const { curve, price = 1 } = during(unit, t);
        return curve.points.map(({ output, value }) => ({ output, value: price * value }));
      });
    let left = load - total(curves.map(([first]) => first.output));
    if (left + most("maxCharge") < 0) return Infinity;
    left = Math.max(0, left - most("maxDischarge"));
    let cost = total(curves.map(([first]) => first.value));
    const steps = curves.flatMap((points) =>
      points.slice(1).map(({ output, value }, k) => {
        const size = output - points[k].output;
        return { size, price: (value - points[k].value) / size };
      }),
    );
    for (const { size, price } of steps.sort((a, b) => a.price - b.price)) {
      cost += price * Math.min(size, left);
      left -= Math.min(size, left);
    }
    return cost + power.sheddingCost * left;
  });
  return total(costs);
}

/** The patterns that each unit's own rules and gas allow. A unit with none has to trip. */
export function patternsOf({ units, contract }, limits) {
  const periods = range(contract.periodsPerDay);
  return units.map((unit) => {
    const gasLimits = limits[contract.units.findIndex(({ id }) => id === unit.id)];
    return range(2 ** periods.length)
      .map((bits) => periods.map((t) => Boolean(bits & (1 << t))))
      .map((on) => ({ unit, on, gasLimits, starts: startsOf(unit, on) }))
      .filter((pattern) => {
        if (pattern.starts === undefined) return false;
        if (!gasLimits && !unit.byPeriod) return true;
        const model = new Model();
        addUnit(model, pattern);
        return !pattern.on.includes(true) || optimum(model) < Infinity;
      });
  });
}

/** The cost, with the price of any shortfall from the final levels. `Infinity` where no pattern can be dispatched. */
export function cheapestDay(power, demand, patternsByUnit) {
  const candidates = patternsByUnit
    .reduce((days, own) => days.flatMap((day) => own.map((pattern) => [...day, pattern])), [[]])
    .map((patterns) => {
      const starts = total(patterns.map((pattern) => pattern.starts));
      return { patterns, starts, floor: starts + meritOrderCost(power, demand, patterns) };
    })
    .filter(({ floor }) => floor < Infinity)
    .sort((a, b) => a.floor - b.floor);
  let best = Infinity;
  for (const { patterns, starts, floor } of candidates) {
    if (floor >= best) break;
    best = starts + dispatchCost(power, demand, patterns, best - starts);
  }
  return best;
}
