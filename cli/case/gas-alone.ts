import { range, total } from "../../lib/numbers.js";
import type { DaySummary, Figures, RunResult, Summary } from "../../lib/run/result.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { joinReports, summarise } from "../../lib/run/summary.js";
import type { GasCase } from "../../services/gno/case/types.js";
import { boundLimits } from "../../services/gno/model/bound.js";
import { dispatchGas } from "../../services/gno/model/dispatch.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { type ScpStep, scpTrace } from "../../services/gno/model/scp-trace.js";
import type { GasDay } from "../../services/gno/model/types.js";
import { gasReport } from "../../services/gno/server/day.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";
import { formatBound, formatTrace, type GasBound, joinBounds } from "./gas-bound.js";
import { heading, totalsById } from "./one-sided.js";

interface Offered {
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
  const ranks = gas.offtakes.map(({ creditRank }) => creditRank);
  const solved = range(settings.days).map((d) => solveDay({ gas, day: d + 1, ranks, settings }, extras));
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

function solveDay(day: GasDay, extras: GasExtras) {
  const limits = offerLimits(day);
  const report = gasReport(day.gas, dispatchGas(day, limits, limits), { ranks: day.ranks, exchanges: 0 });
  const { summary, tables } = joinReports(day.day, [{ ...report, creditRanks: undefined }]);
  const bound = extras.bound && summary.status === "ok" ? joinBounds([boundLimits(day, limits)]) : undefined;
  const trace = extras.trace ? scpTrace(day) : undefined;
  return { summary: { ...summary, delivered: total(limits.flat()), bound, trace }, tables };
}

export function formatGasAlone(result: GasResult, { contract }: GasCase): string {
  const { summary } = result;
  const { gasUnit, settings } = summary;
  const cells = ({ delivered, firmShortfall, gasCost }: Figures & Offered) => [
    formatNumber(delivered, 2),
    formatNumber(firmShortfall, 2),
    formatNumber(gasCost),
  ];
  const days = summary.days.map((day) => [String(day.day), day.status, ...cells(day)]);
  if (days.length > 1) days.push(["All", "", ...cells(summary)]);

  const offered = totalsById(result, "gas/offtakes", "limit");
  const units = contract.units.map(({ id, maxGas }) => {
    const [got, most] = [offered.get(id) ?? 0, maxGas * contract.periodsPerDay * summary.days.length];
    return [
      id,
      formatNumber(got, 2),
      formatNumber(most, 2),
      most > 0 ? `${formatNumber((100 * got) / most, 1)}%` : "-",
    ];
  });
  return [
    heading(summary.case, ["gas side alone", settings.gasVariant && `variant ${settings.gasVariant}`]),
    formatTable(["Day", "Status", `Delivered ${gasUnit}`, `Firm shortfall ${gasUnit}`, "Wells $"], days, 2),
    ...(units.length > 0
      ? [formatTable(["Unit", `Delivered ${gasUnit}`, `Contract ${gasUnit}`, "Share"], units)]
      : []),
    ...(summary.days[0].trace ? [formatTrace(summary.days)] : []),
    ...(summary.bound ? [formatBound(summary.bound, gasUnit)] : []),
  ].join("\n\n");
}
