import { total } from "../../lib/numbers.js";
import type { DaySummary, RunResult, Summary } from "../../lib/run/result.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { summarise, withDate } from "../../lib/run/summary.js";
import { horizonOf, withinDay } from "../../lib/time/horizon.js";
import type { GasCase } from "../../services/gno/case/types.js";
import { bandedDay } from "../../services/gno/model/bands/edges.js";
import { settleGas } from "../../services/gno/model/bands/settle.js";
import { boundLimits, type LimitsBound } from "../../services/gno/model/bound.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { holdsGas } from "../../services/gno/model/period.js";
import { type ScpStep, scpTrace } from "../../services/gno/model/scp-trace.js";
import { eachDay } from "./each-day.js";

const NO_BOUND_NOTE =
  "The cone relaxation behind --bound cannot serve linepack or gas stores, so this day has no bound.";

export interface GasBound extends LimitsBound {
  /** The most by which `worth` can fall short of the global optimum, as a share of `worthBound`. */
  gap: number;
}

/** Adds up the bounds of one or more days. */
export function joinBounds(bounds: LimitsBound[]): GasBound {
  const added = (key: keyof LimitsBound) => total(bounds.map((bound) => bound[key]));
  const [worth, worthBound] = [added("worth"), added("worthBound")];
  const gap = worthBound > 0 ? Math.max(0, 1 - worth / worthBound) : 0;
  return { worth, worthBound, deliveredBound: added("deliveredBound"), gap };
}

export interface Offered {
  /** Gas offered to the units, in `gasUnit`. */
  delivered: number;
  bound?: GasBound;
}

/** What to work out beside the answer. */
export interface GasExtras {
  bound?: boolean;
  trace?: boolean;
}

export interface GasResult extends RunResult {
  summary: Omit<Summary, "days"> & Offered & { days: (DaySummary & Offered & { trace?: ScpStep[] })[] };
}

/** Sub-problem A for each day, and the cheapest flow that carries all of it. The ranks stay as written. */
export function solveGasAlone(gas: GasCase, settings: RunSettings, extras: GasExtras = {}): GasResult {
  const solved = Array.from(eachDay({ gas }, settings), ({ gas: day, finish }) => {
    const offerDay = bandedDay(day);
    const limits = offerLimits(offerDay, { whole: true });
    const { summary, tables } = finish({
      dispatch: settleGas({ ...day, lastOffer: true }, limits, limits),
    });
    const horizon = horizonOf(gas.contract, day);
    const delivered =
      horizon.periodHours *
      total(limits.slice(0, gas.contract.units.length).flatMap((rates) => withinDay(horizon, rates)));
    const steady = !holdsGas(gas);
    if (extras.bound && !steady) summary.notes.push(NO_BOUND_NOTE);
    const bound =
      extras.bound && steady && summary.status === "ok"
        ? joinBounds([boundLimits(offerDay, limits)])
        : undefined;
    const trace = extras.trace && steady ? scpTrace(offerDay) : undefined;
    return { summary: { ...withDate(gas.contract, summary), delivered, bound, trace }, tables };
  });
  const days = solved.map(({ summary }) => summary);
  const { days: _, ...totals } = summarise(gas.contract, settings, days);
  const bound = days.every((day) => day.bound)
    ? joinBounds(days.flatMap((day) => day.bound ?? []))
    : undefined;
  return {
    summary: { ...totals, delivered: total(days.map(({ delivered }) => delivered)), bound, days },
    tables: solved.map(({ tables }) => tables),
  };
}
