import type { Figures, RunResult } from "../../lib/run/result.js";
import { formatDay, formatNumber, formatTable } from "../../toolkit/text/table.js";
import { formatGap } from "../run/day-table.js";
import { heading, totalsById } from "./one-sided.js";

export { solvePowerAlone } from "../../toolkit/days/power-alone.js";

const UNITS_SHOWN = 20;

export function formatPowerAlone(result: RunResult): string {
  const { summary } = result;
  const { currency = "$" } = summary;
  const { powerVariant, demandResponse, n1, lookAhead } = summary.settings;
  const cells = ({ electricityCost, gasBill, loadShed }: Figures) => [
    formatNumber(electricityCost, 2),
    formatNumber(gasBill, 2),
    formatNumber(loadShed, 1),
  ];
  const rows = summary.days.map((day) => [formatDay(day), ...cells(day), formatGap(day.gap)]);
  if (rows.length > 1) rows.push(["All", ...cells(summary), ""]);
  return [
    heading(summary.case, [
      "power side alone",
      powerVariant && `variant ${powerVariant}`,
      demandResponse && "demand response",
      n1 && "N-1 security",
      lookAhead ? `look-ahead ${lookAhead} h` : undefined,
    ]),
    formatTable(["Day", `Electricity ${currency}`, `Of which gas ${currency}`, "Shed MWh", "Gap"], rows),
    formatUnits(result),
  ].join("\n\n");
}

function formatUnits(result: RunResult): string {
  const [hours, energy, gas] = ["on", "output", "gas"].map((column) =>
    totalsById(result, "power/units", column),
  );
  const largest = [...energy].sort(([, a], [, b]) => b - a).slice(0, UNITS_SHOWN);
  const rows = largest.map(([id, output]) => [
    id,
    formatNumber(hours.get(id), result.summary.periodMinutes ? 2 : 0),
    formatNumber(output, 1),
    formatNumber(gas.get(id), 1),
  ]);
  const rest =
    energy.size > UNITS_SHOWN
      ? `\nThese are the ${UNITS_SHOWN} largest of ${energy.size} units; --out writes them all.`
      : "";
  return formatTable(["Unit", "Hours on", "Output MWh", `Gas ${result.summary.gasUnit}`], rows) + rest;
}
