/** Why a unit with spare capacity does not produce more, in a period when its output is wanted. */
import { range, total } from "../../../lib/numbers.js";
import { offersLimits } from "../../../lib/report/bottlenecks.js";
import type { Cause } from "../../../lib/report/data.js";
import { weightOf } from "../../../lib/report/shared-limits.js";
import { NOISE } from "../../../lib/report/shedding.js";
import { SHARED_LIMITS } from "../../../lib/results/shared-limits.js";
import { usesAdmm } from "../../../lib/run/settings.js";
import { startupCost, valueAt } from "../../verify/power/curves.js";
import type { UnitRun } from "./unit-run.js";

/** `shed` is the load, in MW, that the unit's island sheds in period `t`. */
export function holdOn(run: UnitRun, t: number, shed: number): Cause {
  if (run.margin(t) <= 0) return "cost";
  return statedGasLimit(run, t) ?? (run.on(t) ? runningHold(run, t) : idleHold(run, t, shed));
}

/** A running unit could only rise together with the periods that its ramps tie it to, so those count too. */
function runningHold(run: UnitRun, t: number): Cause {
  if (run.read("reserve", t) >= run.spare(t) - NOISE) return "reserve";
  const dayStart = t - run.schedule.line.before(t);
  let [first, last] = [t, t];
  while (first >= dayStart && run.on(first) && run.risesFully(first)) first--;
  while (run.on(last) && run.fallsFully(last)) last++;

  const tied = range(last - first + 1).map((step) => first + step);
  for (const s of tied.filter((s) => s >= 0)) {
    const gas = statedGasLimit(run, s) ?? (run.on(s) ? undefined : idleForGas(run, s));
    if (gas) return gas;
  }
  // If the whole stretch could rise, and that would pay, then nothing on the power side is in the way.
  const free = first >= dayStart && tied.every((s) => run.on(s) && run.spare(s) > NOISE);
  const pays = total(tied.map((s) => run.margin(s))) > run.margin(t) / 10;
  return (free && pays && unstatedGasLimit(run, t)) || "unit-rules";
}

function idleHold(run: UnitRun, t: number, shed: number): Cause {
  if (idleForOutage(run, t)) return "outage";
  const gas = idleForGas(run, t);
  if (gas) return gas;
  const { minOutput, minUp, minDown, maxOutput, startupLimit } = run.at(t);
  const hoursOff = run.hoursOff(t);
  const stay = mustStay(run, t);
  const fits = stay.every((s) => run.schedule.total("power/buses", "demand", s) >= minOutput);
  const served = Math.min(shed, maxOutput, startupLimit);
  const cost =
    startupCost(run.at(t), hoursOff) +
    run.cost(Math.max(served, minOutput), t) +
    (Math.min(minUp, stay.length) - 1) * run.cost(minOutput, t);
  const wouldStart = (hoursOff === 0 || hoursOff >= minDown) && fits && served * run.price(t) > cost;
  return (wouldStart && unstatedGasLimit(run, t)) || "unit-rules";
}

/** The periods of the day for which a start in period `t` commits the unit. */
function mustStay({ unit, schedule }: UnitRun, t: number): number[] {
  const left = schedule.line.left(t);
  return range(Math.min(left, Math.max(1, unit.minUp))).map((step) => t + step);
}

/** Whether an outage stopped the unit within its minimum down time, or would within its minimum up time. */
function idleForOutage(run: UnitRun, t: number): boolean {
  const hoursOff = run.hoursOff(t);
  const rest = hoursOff < run.unit.minDown ? range(hoursOff).map((step) => t - 1 - step) : [];
  return [...rest, ...mustStay(run, t)].some((s) => run.at(s).out);
}

/** Whether lack of gas stopped the unit within its minimum down time, or would within its minimum up time. */
function idleForGas(run: UnitRun, t: number): Cause | undefined {
  const hoursOff = run.hoursOff(t);
  const stop = t - hoursOff;
  const resting = hoursOff < run.unit.minDown && stop >= 0;
  if (resting && run.read("tripped", stop) === 1)
    return statedGasLimit(run, stop) ?? unstatedGasLimit(run, stop);
  if (hoursOff > 0 && hoursOff < run.unit.minDown && stop < 0) return undefined;
  const periods = resting ? range(hoursOff + 1).map((step) => stop + step) : mustStay(run, t);
  return periods.map((s) => (run.on(s) ? undefined : statedGasLimit(run, s))).find(Boolean);
}

/** A limit in the case or the result that leaves a running unit no more gas, or an idle one too little to run. */
function statedGasLimit(run: UnitRun, t: number): Cause | undefined {
  const [{ terms, schedule }, unit] = [run, run.at(t)];
  if (!terms || run.spare(t) <= NOISE) return undefined;
  const { summary } = schedule.result;
  const burnt = run.read("gas", t);
  const needed = run.on(t) ? 0 : valueAt(unit.curve, unit.minOutput);
  const blocks = (limit: number) => burnt >= 0.999 * limit - 1e-6 || needed > limit;
  if (blocks(terms.maxGas) && valueAt(unit.curve, unit.maxOutput) > terms.maxGas) return "contract";

  const { period } = schedule.moment(t);
  for (const limit of schedule.sharedLimits(t)) {
    const weight = weightOf(limit, unit.id, period);
    if (weight > 0 && (limit.binds || limit.used + weight * needed > limit.bound)) return "shared-limits";
  }
  const offered = blocks(schedule.value("gas/offtakes", "limit", unit.id, t));
  if (offered && offersLimits(summary)) return "unit-limits";
  // ADMM ends with limits that use up the network. Under `do` and `joint`, a limit may only repeat the unit's wish.
  if (offered && usesAdmm(summary.settings)) return "gas-network";
  return run.wellLoading(t, needed) >= 0.999 ? unstatedGasLimit(run, t) : undefined;
}

/** The kind of gas limit that may act on the unit though the result does not state it. */
function unstatedGasLimit({ terms, schedule }: UnitRun, t: number): Cause | undefined {
  const { summary, tables } = schedule.result;
  if (!terms) return undefined;
  if (summary.method === "joint") return "gas-network";
  if (summary.exchanges === 0) return undefined;
  if (summary.method === "do")
    return (schedule.day(t).gasShortage ?? Infinity) > NOISE ? "gas-network" : undefined;
  if (schedule.rows("gas/offtakes", t).length === 0)
    return offersLimits(summary) ? "gas-offer" : "gas-network";
  // The table of shared limits is optional.
  return summary.method === "shared" && !tables.some((day) => day[SHARED_LIMITS])
    ? "shared-limits"
    : undefined;
}
