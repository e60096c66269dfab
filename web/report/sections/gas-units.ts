import { counted } from "../../../lib/words.js";
import { box, type Child, el, note, section } from "../../shared/dom.js";
import { matters } from "../../shared/words.js";
import { COLOUR, plot, type Trace } from "../chart.js";
import type { Week } from "../week.js";

const SHOWN = 6;

export function gasUnitSection(week: Week): Child {
  const { bottlenecks, summary } = week.run;
  const hoursHeld = (unit: string) =>
    bottlenecks.find(({ table, id }) => table === "gas/offtakes" && id === unit)?.hours ?? 0;
  const charts = consumption(week)
    .sort(([a], [b]) => hoursHeld(b) - hoursHeld(a))
    .map(([id, values]) => unitChart(week, id, values));
  const rest = charts.slice(SHOWN);
  return section(
    "Gas for the units",
    charts.length > 0 &&
      summary.method === "shared" &&
      note("Shared limits can hold a unit below its own limit."),
    charts.length > 0 && box("columns small", ...charts.slice(0, SHOWN)),
    rest.length > 0 &&
      el("details", {}, el("summary", {}, counted(rest.length, "more unit")), box("columns small", ...rest)),
    firmShortfall(week),
  );
}

/** From the gas side if it is here, and otherwise from the units that burnt any. */
function consumption(week: Week): [string, number[]][] {
  if (week.run.sides.includes("gas")) return [...week.column("gas/offtakes", "delivered")];
  return [...week.column("power/units", "gas")].filter(([, values]) => values.some(matters));
}

function unitChart(week: Week, id: string, values: number[]): HTMLElement {
  const { method, gasUnit } = week.run.summary;
  const traces: Trace[] = [{ name: "Consumption", values, colour: COLOUR.orange, shape: "area" }];
  const limit = week.column("gas/offtakes", "limit").get(id);
  if (limit && ["co", "shared", "do"].includes(method)) {
    traces.push({ name: method === "do" ? "Grant" : "Limit", values: limit, colour: COLOUR.ink });
  }
  return plot({ title: id, unit: `${gasUnit}/h`, x: week.axis, traces, height: 190, steps: true });
}

function firmShortfall(week: Week): Child {
  const served = week.total("gas/loads", "served");
  const values = week.total("gas/loads", "demand").map((demand, t) => demand - served[t]);
  if (!matters(week.run.summary.firmShortfall) || !values.some(matters)) return undefined;
  const traces: Trace[] = [{ name: "Not served", values, colour: COLOUR.red, shape: "bar" }];
  return plot({
    title: "Firm gas load not served",
    unit: `${week.run.summary.gasUnit}/h`,
    x: week.axis,
    traces,
  });
}
