import { gapInPercent } from "../../lib/words.js";

/** A number for people, with thousands marked. An unknown one is a dash. */
export function formatNumber(value: number | undefined, decimals = 0): string {
  if (value === undefined) return "-";
  const rounded = Number(value.toFixed(decimals)) + 0;
  return rounded.toLocaleString("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
}

/** Whole from 100 up, and to three digits below. */
export function formatAmount(value: number): string {
  return Math.abs(value) >= 100 ? formatNumber(value) : String(Number(value.toPrecision(3)));
}

/** A day's number, with its date where it has one. */
export function formatDay({ day, date }: { day: number; date?: string }): string {
  return date ? `${day} (${date})` : String(day);
}

export function formatGap(gap: number | undefined): string {
  return gap === undefined ? "-" : gapInPercent(gap);
}

/** Users' text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, "?");
}

/** Aligned columns: the first `textColumns` to the left, and the rest to the right. */
export function formatTable(header: string[], rows: string[][], textColumns = 1): string {
  const widths = header.map((title, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), title.length),
  );
  const line = (cells: string[]) =>
    cells
      .map((cell, column) =>
        column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
      )
      .join("  ")
      .trimEnd();
  return printable([header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n"));
}
