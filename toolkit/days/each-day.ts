import type { DayStatus } from "../../lib/run/result.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { type DayReport, joinReports } from "../../lib/run/summary.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import type { PowerDay, PowerSchedule } from "../../services/eno/model/types.js";
import { firstPowerState, powerDayOf, powerReport, powerStateAfter } from "../../services/eno/server/day.js";
import type { GasCase } from "../../services/gno/case/types.js";
import type { GasDay, GasDispatch } from "../../services/gno/model/types.js";
import { firstGasState, gasDayOf, gasReport, gasStateAfter } from "../../services/gno/server/day.js";

interface Halves {
  gas?: GasCase;
  power?: PowerCase;
}

/** What a day came to, on each side that the run has. */
interface Outcome {
  dispatch?: GasDispatch;
  schedule?: PowerSchedule;
  /** Takes the place of the gas side's own status. */
  status?: DayStatus;
}

export type DayResult = ReturnType<typeof joinReports>;

/** A day to solve, with a problem for each of the `Given` halves. */
type Today<Given extends Halves> = Pick<{ gas: GasDay; power: PowerDay }, keyof Given & keyof Halves> & {
  day: number;
  /** Hands each side's state on to the next day, and gives this day's result. */
  finish(outcome: Outcome): DayResult;
};

/** The days of a run in one process, in order. Nothing is exchanged, so credit ranks stay as written. */
export function* eachDay<Given extends Halves>(
  { gas, power }: Given,
  settings: RunSettings,
): Generator<Today<Given>> {
  const gasSide = gas && { half: gas, settings, state: firstGasState(gas) };
  const powerSide = power && { half: power, settings, state: firstPowerState(power) };
  for (let day = 1; day <= settings.days; day++) {
    const finish = ({ dispatch, schedule, status }: Outcome) => {
      const reports: DayReport[] = [];
      if (gasSide && dispatch) {
        const report = gasReport(gasSide.half, dispatch, { ranks: gasSide.state.ranks, exchanges: 0 });
        // The gas side alone has no consumption to rank.
        reports.push({
          ...report,
          status: status ?? report.status,
          creditRanks: power && report.creditRanks,
        });
        gasSide.state = gasStateAfter(gasSide.state, dispatch);
      }
      if (powerSide && schedule) {
        reports.push(powerReport(schedule, { exchanges: 0, bytesExchanged: 0 }));
        powerSide.state = powerStateAfter(schedule);
      }
      return joinReports(day, reports);
    };
    const problems = {
      gas: gasSide && gasDayOf({ ...gasSide, day }),
      power: powerSide && powerDayOf({ ...powerSide, day }),
    };
    yield { ...problems, day, finish } as Today<Given>;
  }
}
