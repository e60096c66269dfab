import type { ScpStep } from "../../services/gno/model/scp-trace.js";
import type { GasBound } from "../../toolkit/days/gas-alone.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";
import { formatGap } from "../run/day-table.js";

export { type GasBound, joinBounds } from "../../toolkit/days/gas-alone.js";

export function formatBound({ worth, worthBound, deliveredBound, gap }: GasBound, gasUnit: string): string {
  return [
    `By price and rank this answer is worth ${formatNumber(worth, 2)}, and none is worth more than ${formatNumber(worthBound, 2)}.`,
    `It is within ${formatGap(gap)} of the global optimum.`,
    `No flow delivers more than ${formatNumber(deliveredBound, 2)} ${gasUnit}.`,
    "These bounds come from the cone relaxation, and no real flow need reach them.",
  ].join("\n");
}

/** The paper's Table 4. */
export function formatTrace(days: { day: number; trace?: ScpStep[] }[]): string {
  const rows = days.flatMap(({ day, trace = [] }) =>
    trace.map(({ iteration, objective, gapS, gapZ }) => [
      String(day),
      String(iteration),
      formatNumber(objective, 2),
      gapS.toExponential(1),
      gapZ?.toExponential(1) ?? "-",
    ]),
  );
  return formatTable(["Day", "Iteration", "Objective", "Gap-S", "Gap-Z"], rows);
}
