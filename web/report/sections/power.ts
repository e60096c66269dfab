import { total } from "../../../lib/numbers.js";
import { counted } from "../../../lib/words.js";
import { type Child, note, present, section } from "../../shared/dom.js";
import { amount, matters } from "../../shared/words.js";
import {
  COLOUR,
  categoryAxis,
  chart,
  figure,
  GRID,
  type Key,
  legend,
  PALETTE,
  plot,
  TOOLTIP,
  type Trace,
} from "../chart.js";
import type { Week } from "../week.js";

export function powerSection(week: Week): Child {
  if (!week.run.sides.includes("power")) return undefined;
  return section("Electricity dispatch", dispatch(week), commitment(week), demandResponse(week));
}

/** Each unit while there are few; otherwise, units by fuel. */
function generation(week: Week): Trace[] {
  const output = [...week.column("power/units", "output")];
  if (output.length <= PALETTE.length) return output.map(([name, values]) => ({ name, values }));
  const gas = week.column("power/units", "gas");
  const group = (burnsGas: boolean) =>
    week.sum(output.filter(([id]) => gas.get(id)?.some(matters) === burnsGas).map(([, values]) => values));
  return [
    { name: "Other units", values: group(false), colour: COLOUR.blue },
    { name: "Gas units", values: group(true), colour: COLOUR.orange },
  ];
}

/** No unit has either colour. Charging is drawn below the axis. */
const STORES = { discharging: "#f0e442", charging: "#882255" };

function dispatch(week: Week): HTMLElement {
  const supply: Trace[] = [
    ...generation(week),
    { name: "Renewables", values: week.total("power/renewables", "output"), colour: COLOUR.green },
    {
      name: "Stores discharging",
      values: week.total("power/storage", "discharge"),
      colour: STORES.discharging,
    },
    {
      name: "Stores charging",
      values: week.total("power/storage", "charge").map((mw) => -mw),
      colour: STORES.charging,
    },
    { name: "Load shed", values: week.total("power/buses", "shed"), colour: COLOUR.red },
  ];
  const areas = supply
    .map((trace, i): Trace => ({ colour: PALETTE[i], ...trace, shape: "area" }))
    .filter(({ values }) => values.some((value) => matters(Math.abs(value ?? 0))));
  const load: Trace = { name: "Load", values: week.total("power/buses", "demand"), colour: COLOUR.ink };
  const electrolysis: Trace[] = week.run.ids["power/electrolysers"]?.length
    ? [
        {
          name: "Load with electrolysers",
          values: week.sum([
            week.total("power/buses", "demand"),
            week.total("power/electrolysers", "consumption"),
          ]),
          colour: COLOUR.grey,
          shape: "dashed",
        },
      ]
    : [];
  const dispatchable: Trace[] = week.run.ids["power/dispatchable_loads"]?.length
    ? [
        {
          name: "Dispatchable loads",
          values: week.total("power/dispatchable_loads", "served").map((mw) => -mw),
          colour: COLOUR.grey,
          shape: "area",
        },
      ]
    : [];
  return plot({
    title: "Supply against load",
    unit: "MW",
    x: week.axis,
    traces: [...areas, ...dispatchable, load, ...electrolysis],
    height: 330,
    steps: true,
  });
}

const STATES: Key[] = [
  ["Off", "#eef1f5"],
  ["On", COLOUR.blue],
  ["Tripped for lack of gas", COLOUR.red],
];

/** Of more units than this, only those that start, stop or trip are drawn. */
const ALL_SHOWN = 24;

function commitment(week: Week): Child {
  const all = [...week.column("power/units", "on")].sort(([, a], [, b]) => total(a) - total(b));
  const tripping = week.column("power/units", "tripped");
  const steady = ([id, on]: (typeof all)[number]) => new Set(on).size === 1 && !tripping.get(id)?.includes(1);
  const left = all.length > ALL_SHOWN ? all.filter(steady) : [];
  const units = all.filter((unit) => !left.includes(unit));
  const running = left.filter(([, on]) => on[0] === 1).length;
  const others =
    left.length > 0 &&
    note(
      `Not shown: ${counted(running, "unit")} on throughout, and ${left.length - running} off throughout.`,
    );
  if (units.length === 0) return others;
  const cells = units.flatMap(([id, on], row) =>
    on.map((state, t) => [t, row, week.value("power/units", "tripped", id, t) ? 2 : state]),
  );
  const rowHeight = Math.min(units.length > 12 ? 13 : 24, 1320 / units.length);
  const title = "Commitment by unit";
  const { element } = chart(title, 50 + rowHeight * units.length, (width) => ({
    grid: { ...GRID, top: 4 },
    tooltip: {
      ...TOOLTIP,
      formatter(cell) {
        const [t, row, state] = cells[[cell].flat()[0].dataIndex];
        const [id] = units[row];
        return `${id}\n${week.axis.labels[t]}\n${STATES[state][0]}, ${amount(week.value("power/units", "output", id, t))} MW`;
      },
    },
    xAxis: categoryAxis(week.axis, width),
    yAxis: {
      type: "category",
      data: units.map(([id]) => id),
      axisLine: { show: false },
      axisLabel: { fontSize: 11, width: 100, overflow: "truncate", interval: rowHeight >= 13 ? 0 : "auto" },
    },
    visualMap: {
      show: false,
      type: "piecewise",
      pieces: STATES.map(([, color], value) => ({ value, color })),
    },
    series: {
      type: "heatmap",
      data: cells,
      itemStyle: {
        borderColor: "#fff",
        borderWidth: rowHeight > 6 && width > 4 * week.axis.labels.length ? 1 : 0,
      },
    },
  }));
  const tripped = cells.some(([, , state]) => state === 2);
  return figure(title, legend(present([STATES[1], STATES[0], tripped && STATES[2]])), element, others);
}

function demandResponse(week: Week): Child {
  if (!week.run.summary.settings.demandResponse) return undefined;
  const traces: Trace[] = [
    { name: "Before", values: week.total("power/demand", "initial"), colour: COLOUR.grey, shape: "dashed" },
    { name: "After", values: week.total("power/demand", "adjusted"), colour: COLOUR.blue },
  ];
  const title = "Load before and after demand response";
  return plot({ title, unit: "MW", x: week.axis, traces, scale: "fit", steps: true });
}
