import { total } from "../../lib/numbers.js";
import type { Figures } from "../../lib/run/result.js";
import { horizonOf, hoursIn } from "../../lib/time/horizon.js";
import type { GasCase } from "../../services/gno/case/types.js";
import type { GasResult, Offered } from "../../toolkit/days/gas-alone.js";
import { formatDay, formatNumber, formatTable } from "../../toolkit/text/table.js";
import { formatBound, formatTrace } from "./gas-bound.js";
import { heading, totalsById } from "./one-sided.js";

export { type GasExtras, type GasResult, solveGasAlone } from "../../toolkit/days/gas-alone.js";

export function formatGasAlone(result: GasResult, { contract }: GasCase): string {
  const { summary } = result;
  const { gasUnit, settings, currency = "$" } = summary;
  const cells = ({ delivered, firmShortfall, gasCost }: Figures & Offered) => [
    formatNumber(delivered, 2),
    formatNumber(firmShortfall, 2),
    formatNumber(gasCost),
  ];
  const days = summary.days.map((day) => [formatDay(day), day.status, ...cells(day)]);
  if (days.length > 1) days.push(["All", "", ...cells(summary)]);

  const offered = totalsById(result, "gas/offtakes", "limit");
  const horizons = summary.days.map((day) => horizonOf(contract, day));
  const hours = total(horizons.map((horizon) => hoursIn(horizon, horizon.dayPeriods)));
  const injected = totalsById(result, "gas/injections", "limit");
  const row = ({ id, maxGas }: { id: string; maxGas: number }) => {
    const [got, most] = [offered.get(id) ?? injected.get(id) ?? 0, maxGas * hours];
    return [
      id,
      formatNumber(got, 2),
      formatNumber(most, 2),
      most > 0 ? `${formatNumber((100 * got) / most, 1)}%` : "-",
    ];
  };
  const [units, injections] = [contract.units.map(row), (contract.injections ?? []).map(row)];
  return [
    heading(summary.case, [
      "gas side alone",
      settings.gasVariant && `variant ${settings.gasVariant}`,
      settings.lookAhead ? `look-ahead ${settings.lookAhead} h` : undefined,
    ]),
    formatTable(
      ["Day", "Status", `Delivered ${gasUnit}`, `Firm shortfall ${gasUnit}`, `Wells ${currency}`],
      days,
      2,
    ),
    ...(units.length > 0
      ? [formatTable(["Unit", `Delivered ${gasUnit}`, `Contract ${gasUnit}`, "Share"], units)]
      : []),
    ...(injections.length > 0
      ? [formatTable(["Injection", `Taken in ${gasUnit}`, `Contract ${gasUnit}`, "Share"], injections)]
      : []),
    ...(summary.days[0].trace ? [formatTrace(summary.days)] : []),
    ...(summary.bound ? [formatBound(summary.bound, gasUnit)] : []),
  ].join("\n\n");
}
