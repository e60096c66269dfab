import { formatCsv } from "../../lib/tables/write.js";
import { instantAfter, isDated } from "../../lib/time/days.js";
import type { Calendar } from "../../lib/time/period.js";
import { isoTime } from "../../lib/time/zone.js";
import type { DraftChange, DraftHalf } from "./draft.js";

/** A half's changes. A unit that was linked to gas has lost its own cost curve, and so the changes to it. */
export function changesInForce(half: DraftHalf): DraftChange[] {
  const burnGas = new Set(
    half.tables.get("units")?.flatMap(({ cells }) => (cells.fuel === "gas" ? cells.id : [])),
  );
  return half.changes.filter(
    ({ table, id, column }) => !(table === "units" && burnGas.has(id) && /^[abc]$/.test(column)),
  );
}

/** The text of `changes.csv`, with times as the case's calendar writes them. */
export function changesTable(
  changes: DraftChange[],
  calendar: Calendar,
  tidy: (value: number) => number,
): string {
  const time = (minutes: number) => {
    const periods = minutes / (calendar.periodMinutes ?? 60);
    return isDated(calendar) ? isoTime(instantAfter(calendar, periods), calendar.timeZone) : periods + 1;
  };
  return formatCsv(
    ["table", "id", "column", "value", "from", "to"],
    changes.map(({ table, id, column, value, from, to }) => [
      table,
      id,
      column,
      value === Infinity ? "inf" : tidy(value),
      time(from),
      to && time(to),
    ]),
  );
}
