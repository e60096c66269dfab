import type { RunResult } from "../../lib/run/result.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { resultOf } from "../../lib/run/summary.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { eachDay } from "./each-day.js";

/** Schedules the days in order, with gas limited only by the contract. */
export function solvePowerAlone(power: PowerCase, settings: RunSettings): RunResult {
  const days = Array.from(eachDay({ power }, settings), (today) =>
    today.finish({ schedule: scheduleDay(today.power) }),
  );
  return resultOf(power.contract, settings, days);
}
