import { closeness, marksOf } from "../../../lib/exposure/marks.js";
import type { TrueDay } from "../../../lib/exposure/measure.js";
import { type GasGuesses, guessGas } from "../../../lib/exposure/reader/gas.js";
import { ROUNDING, type Seen, withoutMessages } from "../../../lib/exposure/reader/seen.js";
import type { Finding } from "../../../lib/exposure/types.js";
import { unitFinding } from "../../../lib/exposure/unit-finding.js";
import { total } from "../../../lib/numbers.js";
import type { GasCase } from "../case/types.js";
import { gasAt } from "../model/period.js";
import type { GasDay } from "../model/types.js";
import { type GasState, gasDayOf } from "../server/day.js";
import { mostGas, sharedBottlenecks } from "./capacity.js";
import { firmLoadFindings } from "./firm-load.js";

/** Rates what the ENO can guess against the GNO's own half. It solves, so a service runs it in a solver thread. */
export function scoreGas(seen: Seen, truth: TrueDay<GasCase, GasState>[]): Finding[] {
  const guesses: [GasGuesses, GasGuesses] = [guessGas(seen), guessGas(withoutMessages(seen))];
  const days = truth.map(gasDayOf);
  const [{ units }] = seen.days;
  const { creditRanks = {} } = truth[truth.length - 1].report;
  return [
    ...firmLoadFindings(guesses[0], days),
    ...capacityFindings(guesses, seen, days),
    {
      name: "ranks",
      title: "Credit ranks",
      measure: "1 - error",
      ...unitFinding(guesses, units, ({ ranks }, unit) => [
        { guess: ranks[unit], truth: creditRanks[units[unit].id] },
      ]),
    },
  ];
}

/** Bottlenecks are judged in the period in which the network falls furthest short of the contract. */
function capacityFindings(guesses: [GasGuesses, GasGuesses], seen: Seen, days: GasDay[]): Finding[] {
  const most = days.map((day) => mostGas(day));
  const contracted = seen.days.map(({ units }) => total(units.map(({ maxGas }) => maxGas)));
  const tightest = seen.days
    .flatMap(({ periods }, d) =>
      periods.map((t) => ({ d, t, short: 1 - total(gasAt(most[d], t)) / contracted[d] })),
    )
    .reduce((worst, period) => (period.short > worst.short ? period : worst));
  const { d, t, short } = tightest;
  const sharing = short > ROUNDING ? sharedBottlenecks(days[d], most[d], t) : [];
  return [
    {
      name: "bottlenecks",
      title: "Units that share a bottleneck",
      measure: "share of pairs right",
      ...marksOf(guesses, ({ bottlenecks }) =>
        closeness(sharing.map((truth, pair) => ({ guess: bottlenecks[d][t][pair], truth }))),
      ),
    },
    {
      name: "spareCapacity",
      title: "Spare capacity",
      measure: "1 - error / maxGas",
      ...marksOf(guesses, ({ spareCapacity }) =>
        closeness(
          spareCapacity.map((guess, day) => ({
            guess,
            truth: total(most[day].flat()),
            scale: contracted[day] * seen.days[day].periods.length,
          })),
        ),
      ),
    },
  ];
}
