import type { Estimate, StudyAnswers } from "../../lib/report/study.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";

function formatEstimate(estimate: Estimate | undefined, decimals: number, scale = 1): string {
  if (!estimate) return "-";
  const format = (value: number) => formatNumber(scale * value, decimals);
  return (
    format(estimate.value) + (estimate.interval ? ` (${estimate.interval.map(format).join(" to ")})` : "")
  );
}

/** A study for people: a row for each method, and one for each pair of methods. */
export function formatAnswers({ methods, pairs, cost, currency = "$" }: StudyAnswers): string {
  const costTitle = `Mean ${cost === "systemCost" ? "system" : "electricity"} cost ${currency}`;
  const each = formatTable(
    ["Method", "Passed", costTitle, "Chance of shedding %", "Mean shed MWh"],
    methods.map(({ method, passed, finished, figures }) => [
      method,
      `${formatNumber(passed)} of ${formatNumber(finished)}`,
      formatEstimate(figures?.cost, 0),
      formatEstimate(figures?.chanceOfShedding, 1, 100),
      formatEstimate(figures?.loadShed, 1),
    ]),
  );
  const paired = formatTable(
    ["Difference", "Pairs", costTitle, "Mean shed MWh"],
    pairs.map((pair) => [
      `${pair.method} less ${pair.against}`,
      formatNumber(pair.count),
      formatEstimate(pair.cost, 0),
      formatEstimate(pair.loadShed, 1),
    ]),
  );
  return [
    each,
    ...(pairs.length > 0 ? [paired] : []),
    "The figures take only the scenarios that passed. Brackets hold 95% confidence intervals.",
  ].join("\n\n");
}
