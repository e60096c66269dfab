import type { TOTALS } from "../../lib/run/result.js";
import { excessOver, statusOf, type Trial, trialOf } from "../../toolkit/compare/trial.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";

export { figuresOf } from "../../toolkit/compare/trial.js";

/** The paper's Table 3: a column for each method. */
export function formatComparison(trials: Trial[]): string {
  const joint = trialOf(trials, "joint");
  const { gasUnit, currency = "$" } = trials[0].result.summary;
  const row = (label: string, cell: (trial: Trial) => string) => [label, ...trials.map(cell)];
  const figure = (
    label: string,
    key: (typeof TOTALS)[number] | "exchanges" | "bytesExchanged" | "systemCost",
    decimals = 0,
  ) => row(label, ({ result }) => formatNumber(result.summary[key], decimals));
  const excess = (trial: Trial) => {
    const share = excessOver(joint, trial);
    return formatNumber(share && 100 * share, 3);
  };
  return formatTable(
    row("", ({ result }) => result.summary.method),
    [
      row("Status", ({ result }) => statusOf(result)),
      row("Verifier", ({ verdict }) => verdict.outcome),
      row("Time (s)", ({ seconds }) => formatNumber(seconds, 1)),
      figure("Exchanges", "exchanges"),
      figure("Bytes exchanged", "bytesExchanged"),
      figure(`Gas shortage (${gasUnit})`, "gasShortage", 1),
      figure("Load shed (MWh)", "loadShed", 1),
      figure(`Generation cost (${currency})`, "generationCost"),
      figure(`Shedding cost (${currency})`, "sheddingCost"),
      figure(`Electricity cost (${currency})`, "electricityCost"),
      figure(`System cost (${currency})`, "systemCost"),
      figure(`Gas income (${currency})`, "gasIncome"),
      ...(joint ? [row("Excess over joint (%)", excess)] : []),
    ],
  );
}
