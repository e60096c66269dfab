import { total } from "../../lib/numbers.js";
import type { RunResult } from "../../lib/run/result.js";
import { periodTimes } from "../../lib/time/days.js";
import { horizonOf } from "../../lib/time/horizon.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import type { GasCase } from "../../services/gno/case/types.js";
import type { Audit } from "./audit.js";
import { byId, levelsAfterChange, statesAfterChange } from "./carry.js";
import { checkCoupling } from "./coupling.js";
import { checkGasDay, gasTotals } from "./gas/day.js";
import { HeldGas } from "./gas/held-gas.js";
import { readGasPeriods } from "./gas/period.js";
import { checkRanks } from "./gas/ranks.js";
import { checkPowerDay } from "./power/day.js";
import { checkDemand } from "./power/demand.js";
import { LineOutages } from "./power/outages.js";
import { readPowerPeriods } from "./power/period.js";
import { checkReserveGas, JOINT_RESERVE_NOTE } from "./power/reserve-gas.js";
import { checkFinalLevels } from "./power/storage.js";
import { DayRows } from "./rows.js";
import { checkSharedLimits } from "./shared-limits.js";
import { checkCalendar, checkFigures } from "./summary.js";

export interface Halves {
  gas?: GasCase;
  power?: PowerCase;
  /** Where the inputs changed during the run: each day's own halves. One that stayed is the same object. */
  onDay?(day: number): Halves;
}

/** Checks the tables day by day, carrying credit ranks, held gas, unit states and store levels as the run must have. */
export function checkDays(runAudit: Audit, { summary, tables }: RunResult, halves: Halves) {
  let { gas, power } = halves;
  const notes: string[] = [];
  let weymouthResidual: number | undefined;
  let ranks = gas?.offtakes.map(({ creditRank }) => creditRank) ?? [];
  let states = power?.units.map(({ initial }) => initial) ?? [];
  const looksAhead = Boolean(summary.settings.lookAhead);
  const heldGas = gas && new HeldGas(gas, looksAhead);
  const outages = power && summary.settings.n1 ? new LineOutages(power) : undefined;
  // The limits of a joint day only repeat what its units burnt.
  const joint = summary.method === "joint";
  if (joint && power?.reserveNeedsGas) notes.push(JOINT_RESERVE_NOTE);
  let storeLevels: number[] | undefined;
  // The gas side solved alone has no consumption to rank.
  const ranked = power !== undefined || summary.days.some(({ creditRanks }) => creditRanks !== undefined);

  const contract = (gas ?? power)?.contract;
  if (contract) checkCalendar(runAudit, summary, contract);

  for (const [d, day] of summary.days.entries()) {
    const audit = runAudit.at({ day: day.day });
    const today = halves.onDay?.(day.day);
    if (gas && today?.gas && today.gas !== gas) {
      ranks = byId(ranks, gas.offtakes, today.gas.offtakes, ({ creditRank }) => creditRank);
      gas = today.gas;
      heldGas?.changeTo(gas);
    }
    if (power && today?.power && today.power !== power) {
      states = statesAfterChange(states, power, today.power);
      storeLevels &&= levelsAfterChange(storeLevels, power.storage, today.power.storage);
      power = today.power;
    }
    const horizon = contract && horizonOf(contract, day);
    const times = contract && periodTimes(contract, day.day);
    const rows = new DayRows(audit, tables[d] ?? {}, horizon?.dayPeriods ?? 0, horizon?.elapsed, times);
    const gasPeriods = gas && readGasPeriods(rows, gas, day.day);
    const powerPeriods = power && readPowerPeriods(rows, power, day.day);
    if (!rows.sound) {
      notes.push(`Day ${day.day} has faulty rows, so it and the days after it were checked no further.`);
      break;
    }
    const delivered = day.status !== "gas-infeasible";
    if (gasPeriods) {
      if (delivered) weymouthResidual = Math.max(weymouthResidual ?? 0, checkGasDay(gasPeriods));
      heldGas?.checkDay(gasPeriods, day);
      const { firmShortfall, ...money } = gasTotals(gasPeriods);
      checkFigures(audit, day, money);
      checkFigures(
        audit,
        day,
        { firmShortfall },
        total(gasPeriods.map(({ flowFloor, horizon }) => flowFloor * horizon.periodHours)),
      );
      if (ranked) ranks = checkRanks(audit, gasPeriods, ranks, day, summary.method);
    }
    if (power && powerPeriods) {
      const limits = gasPeriods?.map(
        ({ offtakes }) => new Map(offtakes.map((row) => [row.part.id, row.limit])),
      );
      const checked = checkPowerDay(powerPeriods, power, states, limits, storeLevels);
      for (const period of powerPeriods) outages?.check(period);
      if (power.reserveNeedsGas) checkReserveGas(powerPeriods, joint ? undefined : limits);
      states = checked.states;
      storeLevels = checked.levels;
      // With look-ahead, the horizon ends past the periods that a result holds.
      if (!looksAhead) checkFinalLevels(powerPeriods[powerPeriods.length - 1], day.notes);
      checkDemand(
        audit,
        powerPeriods,
        power,
        summary.settings.demandResponse ? power.demandResponse : undefined,
      );
      checkFigures(audit, day, checked.totals);
      audit.require("totals", day.gap !== undefined, () => "The summary lacks the proven gap.");
    }
    if (gasPeriods && powerPeriods) checkCoupling(gasPeriods, powerPeriods, delivered);
    if (gasPeriods)
      checkSharedLimits(
        audit,
        { tables: tables[d], notes: day.notes },
        gasPeriods,
        powerPeriods,
        power?.reserveNeedsGas,
      );
  }
  return { weymouthResidual, notes: [...notes, ...(heldGas?.notes() ?? []), ...(outages?.notes() ?? [])] };
}
