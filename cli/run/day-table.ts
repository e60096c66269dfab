import type { DaySummary, Figures, Summary } from "../../lib/run/result.js";
import { formatDay, formatGap, formatNumber, formatTable, printable } from "../../toolkit/text/table.js";

export { formatGap };

const NOTES_SHOWN = 6;

/** A run for people: a row for each day, and the total. */
export function formatDays(summary: Summary): string {
  const { settings, gasUnit, days, currency = "$" } = summary;
  const choices = [
    `method ${settings.method}`,
    settings.gasVariant && `gas variant ${settings.gasVariant}`,
    settings.powerVariant && `power variant ${settings.powerVariant}`,
    settings.demandResponse && "demand response",
    settings.n1 && "N-1 security",
    settings.lookAhead ? `look-ahead ${settings.lookAhead} h` : undefined,
  ];
  const header = [
    "Day",
    "Status",
    `Electricity ${currency}`,
    `Wells ${currency}`,
    "Shed MWh",
    `Short ${gasUnit}`,
    "Exchanges",
    "Gap",
  ];
  const cells = (figures: Figures) => [
    formatNumber(figures.electricityCost),
    formatNumber(figures.gasCost),
    formatNumber(figures.loadShed, 1),
    formatNumber(figures.gasShortage, 1),
    formatNumber(figures.exchanges),
  ];
  const rows = days.map((day) => [formatDay(day), day.status, ...cells(day), formatGap(day.gap)]);
  if (days.length > 1) rows.push(["All", "", ...cells(summary), ""]);
  return `${printable(summary.case)}: ${choices.filter(Boolean).join(", ")}\n\n${formatTable(header, rows, 2)}`;
}

/** What a reader must know of each day beside its figures. */
export function dayNotes({ day, status, notes }: DaySummary): string[] {
  const lines = [
    ...(status === "ok" ? [] : [`${status}.`]),
    ...notes.slice(0, NOTES_SHOWN),
    ...(notes.length > NOTES_SHOWN ? [`${notes.length - NOTES_SHOWN} more notes are in summary.json.`] : []),
  ];
  return lines.map((line) => printable(`Day ${day}: ${line}`));
}
