import { type Attempt, explained } from "../../../lib/exposure/marks.js";
import type { GasGuesses, Trace } from "../../../lib/exposure/reader/gas.js";
import type { Finding, Marks } from "../../../lib/exposure/types.js";
import { total } from "../../../lib/numbers.js";
import { horizonOf, withinDay } from "../../../lib/time/horizon.js";
import { gasPeriods } from "../model/period.js";
import type { GasDay } from "../model/types.js";

/** Gas per hour, by day and period. */
type Load = number[][];

const MEASURE = "R²";

/** How well the reader's traces follow the firm load, as a whole and for each load. */
export function firmLoadFindings(guesses: GasGuesses, days: GasDay[]): Finding[] {
  const demands = days.map((day) =>
    withinDay(horizonOf(day.gas.contract, day), gasPeriods(day)).map(({ demand }) => demand),
  );
  const whole: Load = demands.map((periods) => periods.map(total));
  const ids = new Set(days.flatMap(({ gas }) => gas.loads.map(({ id }) => id)));
  const loadOf = (id: string): Load =>
    days.map(({ gas }, d) => {
      const index = gas.loads.findIndex((load) => load.id === id);
      return demands[d].map((demand) => demand[index] ?? 0);
    });
  const byLoad = (rate: (guessed: GasGuesses, load: Load) => Marks) => ({
    measure: MEASURE,
    ...rate(guesses, whole),
    items: [...ids].map((id) => ({ id, ...rate(guesses, loadOf(id)) })),
  });
  const byTrace = (trace: Trace) => ({ measure: MEASURE, ...explained(grouped([trace], whole).slice(0, 1)) });
  return [
    { name: "loadShape", title: "Firm load's shape", ...byLoad(shape) },
    { name: "loadInCongestion", title: "Firm load in congested periods", ...byTrace(guesses.congestion) },
    {
      name: "loadUnderMinimumTakes",
      title: "Firm load under minimum takes",
      ...byTrace(guesses.minimumTakes),
    },
    { name: "dailyChanges", title: "Firm load's daily changes", ...byLoad(dailyChanges) },
  ];
}

function shape({ congestion, minimumTakes }: GasGuesses, load: Load): Marks {
  return explained(grouped([congestion, minimumTakes], load));
}

function dailyChanges({ congestion, minimumTakes }: GasGuesses, load: Load): Marks {
  return explained(grouped([changesOf(congestion), changesOf(minimumTakes)], changesOf(load)), false);
}

/** Each period less the same one of the day before. */
function changesOf(trace: Trace): Trace {
  return trace.slice(1).map((today, d) =>
    today.map((now, t) => {
      const before = trace[d][t];
      return now === undefined || before === undefined ? undefined : now - before;
    }),
  );
}

/** Each period goes to the first trace that covers it. A last group has the periods that none covers. */
function grouped(traces: Trace[], load: Trace): Attempt[][] {
  const groups = [...traces, undefined].map((): Attempt[] => []);
  const seen = new Set<string>();
  for (const [d, periods] of load.entries()) {
    for (const [t, truth] of periods.entries()) {
      const covering = traces.findIndex((trace) => trace[d][t] !== undefined);
      if (truth === undefined) continue;
      const point = [covering, t, truth].join();
      groups.at(covering)?.push({ guess: traces[covering]?.[d][t] ?? 0, truth, repeated: seen.has(point) });
      seen.add(point);
    }
  }
  return groups;
}
