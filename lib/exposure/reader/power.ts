/** How a curious GNO reads the ENO's consumption. */
import type { CouplingUnit } from "../../case/types.js";
import { total } from "../../numbers.js";
import { pairsOf } from "../pairs.js";
import { type Iterate, limitsOf, ROUNDING, type Seen, type SeenDay, UNKNOWN } from "./seen.js";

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
  /** By unit: what its gas is worth when the ENO would otherwise shed load. */
  scarcityValues: number[];
}

/** Two quantities that differ by less than this share are taken for the same. */
const ALIKE = 0.01;

export function guessPower({ settings, days }: Seen): PowerGuesses {
  const [{ units }] = days;
  const minimumBurns = units.map((terms, unit) => minimumBurn(terms, plansOf(days, unit).flat()));
  const billed = settings.objective === "electricity";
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
    gasValues: days.map((day) => gasValues(day, billed)),
    scarcityValues: scarcityValues(days, billed),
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
  return next > (1 - ALIKE) * largest ? largest : (largest + terms.maxGas - minimum) / 2;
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
 * the penalty, and the contract's price too if that is `billed`.
 */
function valuesAt(
  { units, periods, prices, stepPrice }: SeenDay,
  { penalty, gas }: Iterate,
  billed: boolean,
): number[][] {
  return units.map(({ maxGas }, unit) =>
    periods.map((t) => {
      const slope =
        (penalty.steps[t] * stepPrice * (gas[unit][t] - penalty.targets[unit][t])) / (maxGas || 1);
      return (billed ? prices[unit][t] : 0) + penalty.prices[unit][t] + slope;
    }),
  );
}

/** The last answer's values, in the periods in which it is what the ENO then burnt. Others have the contract's prices. */
function gasValues(day: SeenDay, billed: boolean): number[][] {
  const { units, periods, prices, iterate, consumptions } = day;
  const burnt = consumptions.at(-1);
  if (!iterate || !burnt) return prices;
  const kept = periods.map((t) =>
    units.every(({ maxGas }, unit) => Math.abs(iterate.gas[unit][t] - burnt[unit][t]) <= ALIKE * maxGas),
  );
  return valuesAt(day, iterate, billed).map((values, unit) =>
    values.map((value, t) => (kept[t] ? value : prices[unit][t])),
  );
}

/** The highest value at which ADMM has ended a day. */
function scarcityValues(days: SeenDay[], billed: boolean): number[] {
  const values = days.map((day) => (day.iterate ? valuesAt(day, day.iterate, billed) : day.prices));
  return days[0].units.map((_, unit) => Math.max(...values.map((day) => Math.max(...day[unit]))));
}
