/** How a curious GNO reads the ENO's consumption. */
import type { CouplingUnit } from "../../case/types.js";
import { total } from "../../numbers.js";
import { pairsOf } from "../pairs.js";
import { limitsOf, ROUNDING, type Seen, type SeenDay, UNKNOWN } from "./seen.js";

export interface PowerGuesses {
  /** By day, unit and period: whether it runs. */
  commitment: number[][][];
  /** By unit, in gas per hour. */
  minimumBurns: number[];
  /** By unit: the most by which its gas per hour can change from one period to the next. */
  ramps: number[];
  /** By pair of units: whether the first makes power more cheaply. */
  meritOrder: number[];
  /** By day, unit and period: what one more unit of gas is worth to the ENO. */
  gasValues: number[][][];
}

/** Two steps that differ by less than this share are taken for the same limit. */
const SAME_STEP = 0.01;

export function guessPower({ settings, days }: Seen): PowerGuesses {
  const [{ units }] = days;
  const minimumBurns = units.map((terms, unit) => minimumBurn(terms, plansOf(days, unit).flat()));
  const uses = units.map((_, unit) => useOf(days, unit));
  return {
    commitment: days.map(({ periods, consumptions }) =>
      units.map(
        (terms, unit) =>
          consumptions.at(-1)?.[unit].map((gas) => Number(burns(terms, gas))) ?? periods.map(() => UNKNOWN),
      ),
    ),
    minimumBurns,
    ramps: units.map((terms, unit) =>
      ramp(
        terms,
        minimumBurns[unit],
        days.map(({ consumptions }) => consumptions.at(-1)?.[unit] ?? []),
      ),
    ),
    meritOrder: pairsOf(units.length).map(
      ([first, second]) =>
        (1 + Math.sign(uses[first] - uses[second] || units[second].price - units[first].price)) / 2,
    ),
    gasValues: days.map((day) => gasValues(day, settings.objective === "electricity")),
  };
}

function burns({ maxGas }: CouplingUnit, gas: number): boolean {
  return gas > ROUNDING * maxGas;
}

/** Every schedule that the ENO put forward for a unit, whether or not it was accepted. */
function plansOf(days: SeenDay[], unit: number): number[][] {
  return days
    .flatMap(({ nomination, consumptions }) => (nomination ? [nomination, ...consumptions] : consumptions))
    .map((plan) => plan[unit]);
}

/** The contract may state it. Otherwise it is the least that was seen, or half of `maxGas` if that is less. */
function minimumBurn(terms: CouplingUnit, seen: number[]): number {
  const running = seen.filter((gas) => burns(terms, gas));
  const least = running.reduce((low, gas) => Math.min(low, gas), Infinity);
  return terms.minGas ?? (least < Infinity ? least : terms.maxGas / 2);
}

/** A largest step that recurs is the limit. Otherwise the limit lies between that step and the unit's whole range. */
function ramp(terms: CouplingUnit, minimum: number, days: number[][]): number {
  const gas = days.flat();
  const steps = gas
    .slice(1)
    .flatMap((now, t) => (burns(terms, now) && burns(terms, gas[t]) ? [Math.abs(now - gas[t])] : []));
  // Days that repeat each other are no second sighting.
  const [largest = 0, next = 0] = [...new Set(steps.map((step) => step.toPrecision(9)))]
    .map(Number)
    .sort((a, b) => b - a);
  return next > (1 - SAME_STEP) * largest ? largest : (largest + terms.maxGas - minimum) / 2;
}

/** The share of its `maxGas` that a unit first asks for while no limit holds it back. Cheap units ask for more. */
function useOf(days: SeenDay[], unit: number): number {
  const shares = days.flatMap((day) => {
    const { maxGas } = day.units[unit];
    const limits = limitsOf(day)[unit];
    const asked = (day.nomination ?? day.consumptions[0])?.[unit] ?? [];
    return asked.filter((_, t) => limits[t] === maxGas).map((gas) => gas / (maxGas || 1));
  });
  return total(shares) / (shares.length || 1);
}

/**
 * An answer in ADMM is a point of the ENO's demand curve: there, its value of gas equals the price and the slope of
 * the penalty, and the contract's price too if it is `billed`. Each period takes the answer nearest to its consumption.
 */
function gasValues(day: SeenDay, billed: boolean): number[][] {
  const { units, periods, prices, stepPrice, iterates, consumptions } = day;
  const share = (unit: number, gas: number) => gas / (units[unit].maxGas || 1);
  const burnt = consumptions.at(-1);
  if (!burnt || iterates.length === 0) return prices;
  const nearest = periods.map((t) => {
    const distance = ({ gas }: SeenDay["iterates"][number]) =>
      total(units.map((_, unit) => Math.abs(share(unit, gas[unit][t] - burnt[unit][t]))));
    return iterates.reduce((best, iterate) => (distance(iterate) <= distance(best) ? iterate : best));
  });
  return units.map((_, unit) =>
    nearest.map(({ penalty, gas }, t) => {
      const slope = penalty.steps[t] * stepPrice * share(unit, gas[unit][t] - penalty.targets[unit][t]);
      return (billed ? prices[unit][t] : 0) + penalty.prices[unit][t] + slope;
    }),
  );
}
