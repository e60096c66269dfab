/**
 * Stores for the oracle, with no variables for charge, discharge or level. A period has one `release` from the store,
 * which is negative for charging. The power at the bus is the lesser of `release · discharge_efficiency` and
 * `release / charge_efficiency`. The oracle allows any power under both lines, and branches where that is used.
 */
import { minus, sum, times } from "../../../lib/solver/expression.js";
import { solve } from "../../../lib/solver/solver.js";

/** So far over any cost that the least shortfall from the final levels comes first. */
export const SHORTFALL_PRICE = 1e6;

/** The power of each period, and the places where a line has yet to be chosen. */
export function addStore(model, store, periods) {
  let level = store.initial;
  const steps = periods.map((t) => {
    const [release, power] = [
      model.variable({ min: -Infinity }),
      model.variable({ min: -Math.min(store.maxCharge, 1e4), max: store.maxDischarge }),
    ];
    const lines = [times(store.dischargeEfficiency, release), times(1 / store.chargeEfficiency, release)];
    for (const line of lines) model.atMost(power, line);
    const kept = model.variable({ max: store.inflow * store.profile[t % store.profile.length] });
    level = sum(level, minus(kept, release));
    model.between(0, level, store.capacity);
    const paid = model.variable();
    model.atLeast(paid, times(store.cost, power));
    model.addCost(paid);
    return { power, lines };
  });
  const shortfall = model.variable();
  model.atLeast(sum(level, shortfall), store.final);
  model.addCost(times(SHORTFALL_PRICE, shortfall));
  return steps;
}

/** The least objective under `ceiling` at which each step's power lies on one of its lines, or else `ceiling`. */
export function leastOnLines(model, steps, ceiling) {
  const solution = solve(model, { tuning: { presolve: "off" } });
  if (!solution || solution.objective >= ceiling - 1e-6) return ceiling;
  const loose = steps.find(({ power, lines }) =>
    lines.every((line) => solution.value(minus(line, power)) > 1e-6),
  );
  if (!loose) return solution.objective;
  return loose.lines.reduce((best, line) => {
    const row = model.equal(loose.power, line);
    const least = leastOnLines(model, steps, best);
    model.drop(row);
    return least;
  }, ceiling);
}
