/** A scenario's outages, as in `power.units.G1@5-12 gas.pipes.4`. */
import { quote } from "../../lib/tables/names.js";
import { instantAfter, isDated } from "../../lib/time/days.js";
import { isoTime } from "../../lib/time/zone.js";
import type { CaseText } from "./case-text.js";
import { findColumn, findRows, findTable } from "./cells.js";
import { parseRows, refuseChange } from "./input.js";
import { calendarOf } from "./tree.js";

/** Adds a row to `changes.csv` for each outage. Periods count from 1 through all days, and the last is included. */
export function addOutages(text: CaseText, value: string): void {
  const calendar = calendarOf(text.contract);
  const startOf = (period: number) =>
    isDated(calendar) ? isoTime(instantAfter(calendar, period - 1), calendar.timeZone) : String(period);
  for (const outage of value.split(/[\s;,](?=(?:gas|power)\.)/i).map((each) => each.trim())) {
    const [, name = "", first = "1", last] = /^(.+?)(?:@(\d{1,7})-(\d{1,7}))?[;,]?$/.exec(outage) ?? [];
    const target = parseRows(name);
    if (!target || Number(first) < 1 || Number(last) < Number(first))
      refuseChange(
        `${quote(outage)} is no outage.`,
        "Write SIDE.TABLE.ID for the whole run, or add its first and last period, as in power.units.G1@5-12.",
      );
    const table = findTable(text[target.side], target.table);
    const span = [startOf(Number(first)), last ? startOf(Number(last) + 1) : ""];
    const changes = findTable(text[target.side], "changes");
    for (const cells of findRows(table, target.id))
      changes.rows.push([table.name, cells[findColumn(table, table.key)], "available", "0", ...span]);
  }
}
