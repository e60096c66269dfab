import { closeness, marksOf } from "../../../lib/exposure/marks.js";
import type { TrueDay } from "../../../lib/exposure/measure.js";
import { pairsOf } from "../../../lib/exposure/pairs.js";
import { guessPower, type PowerGuesses } from "../../../lib/exposure/reader/power.js";
import { type Seen, withoutMessages } from "../../../lib/exposure/reader/seen.js";
import type { Finding } from "../../../lib/exposure/types.js";
import { unitFinding } from "../../../lib/exposure/unit-finding.js";
import { usesAdmm } from "../../../lib/run/settings.js";
import { periodHoursOf } from "../../../lib/time/period.js";
import type { PowerCase } from "../case/types.js";
import type { PowerState } from "../server/day.js";
import { dispatchOf, fuelCost, gasRamp, minimumBurn, valueAgainstShedding } from "./truth.js";

/** Rates what the GNO can guess against the ENO's own half. A unit's fixed data are those of the last day. */
export function scorePower(seen: Seen, truth: TrueDay<PowerCase, PowerState>[]): Finding[] {
  const guesses: [PowerGuesses, PowerGuesses] = [guessPower(seen), guessPower(withoutMessages(seen))];
  const { units: terms } = seen.days[seen.days.length - 1];
  const unitsOf = (half: PowerCase) => terms.flatMap(({ id }) => half.units.filter((unit) => unit.id === id));
  const { half } = truth[truth.length - 1];
  const units = unitsOf(half);
  const dispatch = truth.map(({ half, report }) =>
    unitsOf(half).map((unit) => dispatchOf(unit, report.tables)),
  );
  const costs = units.map((unit, index) => fuelCost(unit, terms[index].price));
  const inGas = (guessed: "minimumBurns" | "ramps", truths: number[]) => ({
    measure: "1 - error / maxGas",
    ...unitFinding(guesses, terms, (all, unit) => [
      { guess: all[guessed][unit], truth: truths[unit], scale: terms[unit].maxGas },
    ]),
  });
  const gasValue = (): Finding => ({
    name: "gasValue",
    title: "Value of gas as scheduled",
    measure: "1 - relative error",
    ...unitFinding(guesses, terms, ({ gasValues }, unit) =>
      dispatch.flatMap((day, d) =>
        day[unit].flatMap(({ gasValue: truth }, t) =>
          truth === undefined ? [] : [{ guess: gasValues[d][unit][t], truth, scale: Math.abs(truth) }],
        ),
      ),
    ),
  });
  const scarcityValue = (): Finding => ({
    name: "scarcityValue",
    title: "Value of gas against shedding",
    measure: "1 - relative error",
    ...unitFinding(guesses, terms, ({ scarcityValues }, unit) => {
      const value = valueAgainstShedding(units[unit], half.sheddingCost);
      return Number.isFinite(value) ? [{ guess: scarcityValues[unit], truth: value, scale: value }] : [];
    }),
  });
  return [
    {
      name: "commitment",
      title: "Commitment",
      measure: "share of periods right",
      ...unitFinding(guesses, terms, ({ commitment }, unit) =>
        dispatch.flatMap((day, d) =>
          day[unit].map(({ on }, t) => ({ guess: commitment[d][unit][t], truth: on })),
        ),
      ),
    },
    { name: "minimumBurn", title: "Minimum burn", ...inGas("minimumBurns", units.map(minimumBurn)) },
    {
      name: "ramps",
      title: "Ramps",
      ...inGas(
        "ramps",
        units.map((unit) => gasRamp(unit, periodHoursOf(half.contract))),
      ),
    },
    {
      name: "meritOrder",
      title: "Merit order",
      measure: "share of pairs right",
      ...marksOf(guesses, ({ meritOrder }) =>
        closeness(
          pairsOf(units.length).flatMap(([first, second], pair) =>
            costs[first] === costs[second]
              ? []
              : [{ guess: meritOrder[pair], truth: Number(costs[first] < costs[second]) }],
          ),
        ),
      ),
    },
    ...(usesAdmm(seen.settings) ? [gasValue(), scarcityValue()] : []),
  ];
}
