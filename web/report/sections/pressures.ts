import type { BarSeriesOption } from "echarts";
import { limitsAt } from "../../../lib/report/bottlenecks.js";
import { type Child, present, section } from "../../shared/dom.js";
import { amount } from "../../shared/words.js";
import { COLOUR, categoryAxis, chart, figure, GRID, type Key, legend, TOOLTIP } from "../chart.js";
import type { Clock } from "../clock.js";
import { periodNoun } from "../times.js";
import type { Week } from "../week.js";

type Range = [low: number, high: number];

export function pressureSection(week: Week, clock: Clock): Child {
  const { gas } = week.run.network;
  const limits = new Map(gas?.nodes.map((node) => [node.id, node]));
  const nodes = [...week.column("gas/nodes", "pressure")].map(([id, values]) => {
    const known = values.filter(Number.isFinite);
    const reached: Range = [Math.min(...known), Math.max(...known)];
    const node = limits.get(id);
    return {
      ...{ id, values, reached },
      /** These two follow the clock, as a limit may change. */
      get limit() {
        return node && limitsAt(node, week.start + clock.hour);
      },
      get allowed(): Range {
        return [this.limit?.min ?? reached[0], this.limit?.max ?? reached[1]];
      },
    };
  });
  if (nodes.length === 0) return undefined;

  // A floating bar is a stack of an unseen base and its height.
  const band = (key: "allowed" | "reached", color: string): BarSeriesOption[] => {
    const common = { type: "bar", stack: key, barGap: "-100%", barMaxWidth: 36 } as const;
    return [
      { ...common, color: "transparent", data: nodes.map((node) => node[key][0]) },
      { ...common, color, data: nodes.map((node) => node[key][1] - node[key][0]) },
    ];
  };
  const floor =
    10 *
    Math.floor(0.095 * Math.min(...nodes.map(({ allowed, reached }) => Math.min(allowed[0], reached[0]))));
  const title = "Each node's pressure against its limits";
  const { element, redraw } = chart(title, 290, (width) => ({
    grid: GRID,
    tooltip: {
      ...TOOLTIP,
      trigger: "axis",
      formatter(bars) {
        const { id, values, reached, limit } = nodes[[bars].flat()[0].dataIndex];
        const allowed = limit && `Limits ${amount(limit.min)} to ${limit.max ? amount(limit.max) : "any"}`;
        const now = `${week.axis.labels[clock.hour]}: ${amount(values[clock.hour])}`;
        return present([`Node ${id}`, now, `Range ${reached.map(amount).join(" to ")}`, allowed]).join("\n");
      },
    },
    xAxis: categoryAxis({ name: "Gas node", labels: nodes.map(({ id }) => id) }, width),
    yAxis: { type: "value", name: gas?.pressureUnit ?? "pressure", min: floor },
    series: [
      ...band("allowed", COLOUR.pale),
      ...band("reached", COLOUR.orange),
      {
        type: "line",
        data: nodes.map(({ values }) => values[clock.hour]),
        color: COLOUR.ink,
        lineStyle: { width: 0 },
        symbol: "circle",
        showAllSymbol: true,
        symbolSize: Math.max(2, Math.min(9, (0.7 * width) / nodes.length)),
      },
    ],
  }));
  clock.onHour(redraw);
  const keys = present<Key>([
    gas && ["Allowed", COLOUR.pale],
    ["Range in the days shown", COLOUR.orange],
    [`At the chosen ${periodNoun(week.run.summary)}`, COLOUR.ink, "dot"],
  ]);
  return section("Gas pressures", figure(title, legend(keys), element));
}
