import type { TableName } from "../../../lib/results/tables.js";
import { box, type Child, present, section } from "../../shared/dom.js";
import { plot } from "../chart.js";
import { linesOrSpread } from "../spread.js";
import type { Week } from "../week.js";

export function priceSection(week: Week): Child {
  const prices = (table: TableName, title: string, place: string, unit: string) => {
    const traces = [...week.column(table, "price")].map(([id, values]) => ({
      name: `${place} ${id}`,
      values,
    }));
    return (
      traces.length > 0 &&
      plot({
        title,
        unit: `${week.run.summary.currency ?? "price"} per ${unit}`,
        x: week.axis,
        traces: linesOrSpread(traces),
        steps: true,
      })
    );
  };
  const charts = present([
    prices("gas/nodes", "Gas", "Node", week.run.summary.gasUnit),
    prices("power/buses", "Electricity", "Bus", "MWh"),
  ]);
  return section("Nodal prices", charts.length > 0 && box("columns", ...charts));
}
