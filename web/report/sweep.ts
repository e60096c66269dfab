import type { Sweep } from "../../lib/report/data.js";
import { counted } from "../../lib/words.js";
import { badge, box, type Child, type Column, choice, present, section, table } from "../shared/dom.js";
import { amount, listed, METHOD_NAMES, matters, scenario } from "../shared/words.js";
import { categoryAxis, chart, figure, GRID, plot, TOOLTIP } from "./chart.js";
import { figureColumns, type Measure, MONEY, measures, yardstick } from "./figures.js";
import { header } from "./sections/header.js";

type Point = Sweep["points"][number];

export function sweepPage(sweep: Sweep): Child[] {
  const { inputs, points } = sweep;
  const { summary } = points[0];
  const known = measures(summary).filter(({ key }) => summary[key] !== undefined);
  const holder = box("");
  const show = (index: number) =>
    holder.replaceChildren((inputs.length > 1 ? heatMap : line)(sweep, known[index]));
  show(0);
  const facts = [
    `sweep of ${counted(points.length, "run")}`,
    METHOD_NAMES[summary.method],
    counted(summary.settings.days, "day"),
    // A sweep makes variants of its own, whose names would mean nothing to a reader.
    ...scenario({ ...summary.settings, gasVariant: undefined, powerVariant: undefined }),
  ];
  return [
    header(summary.case, facts, answer(sweep)),
    section(
      `The effect of ${listed(inputs)}`,
      choice(
        "Show",
        known.map(({ name }) => name),
        show,
      ),
      holder,
    ),
    section(
      "Every run",
      table(points, [
        ...inputs.map((input, i): Column<Point> => [input, ({ values }) => String(values[i])]),
        ["Verifier", (point) => (point.passed ? badge("✓ Passed", "good") : badge("✗ Not passed", "bad"))],
        ...figureColumns(summary, (point: Point) => point.summary),
      ]),
    ),
  ];
}

function answer({ inputs, points }: Sweep): string[] {
  const usable = points.filter(({ passed }) => passed);
  const measure = usable.length > 0 && yardstick(usable.map(({ summary }) => summary));
  if (!measure) return ["No run of this sweep has a valid schedule."];
  const cost = ({ summary }: Point) => summary[measure.key] ?? 0;
  const where = (point: Point) =>
    `${amount(cost(point))}, with ${listed(inputs.map((input, i) => `${input} at ${point.values[i]}`))}`;
  const ranked = usable.toSorted((a, b) => cost(a) - cost(b));
  const [low, high] = [ranked[0], ranked[ranked.length - 1]];
  const flat = amount(cost(low)) === amount(cost(high));
  const shedding = usable.filter(({ summary }) => matters(summary.loadShed)).length;
  const name = measure.name.toLowerCase();
  return present([
    flat
      ? `The ${name} is ${amount(cost(low))} in every solved run.`
      : `The lowest ${name} is ${where(low)}.`,
    !flat && `The highest is ${where(high)}.`,
    shedding > 0 ? `Load is shed in ${counted(shedding, "run")}.` : "No load is shed.",
    usable.length < points.length &&
      `The chart leaves out ${counted(points.length - usable.length, "run")} with no valid schedule.`,
  ]);
}

function axisOf({ inputs, points }: Sweep, i: number) {
  return { name: inputs[i], labels: [...new Set(points.map(({ values }) => String(values[i])))] };
}

function line(sweep: Sweep, { key, name, unit = MONEY }: Measure): HTMLElement {
  const values = sweep.points.map(({ summary, passed }) => (passed ? summary[key] : undefined));
  const x = { name: sweep.inputs[0], labels: sweep.points.map((point) => String(point.values[0])) };
  return plot({ title: name, unit, x, traces: [{ name, values }], scale: "fit", height: 340 });
}

/** The ends and middle of the cividis scale, which reads the same to colour-blind people. */
const SHADES = ["#fee838", "#7d7c78", "#00224e"];

function heatMap(sweep: Sweep, { key, name, unit = MONEY }: Measure): HTMLElement {
  const [x, y] = [axisOf(sweep, 0), axisOf(sweep, 1)];
  const cells = sweep.points
    .filter(({ passed }) => passed)
    .map(({ values, summary }) => [
      x.labels.indexOf(`${values[0]}`),
      y.labels.indexOf(`${values[1]}`),
      summary[key] ?? 0,
    ]);
  const values = cells.map(([, , value]) => value);
  const [min, max] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const { element } = chart(name, 150 + Math.min(560, 48 * y.labels.length), (width) => ({
    grid: { ...GRID, bottom: 90 },
    tooltip: {
      ...TOOLTIP,
      formatter(cell) {
        const [i, j, value] = cells[[cell].flat()[0].dataIndex];
        return `${x.name}: ${x.labels[i]}\n${y.name}: ${y.labels[j]}\n${name}: ${amount(value)}`;
      },
    },
    xAxis: categoryAxis(x, width),
    yAxis: { type: "category", name: y.name, data: y.labels, nameTextStyle: { align: "left" } },
    visualMap: {
      min,
      max: Math.max(max, min + 1e-3),
      orient: "horizontal",
      left: "center",
      bottom: 0,
      text: [amount(max), amount(min)],
      inRange: { color: SHADES },
    },
    series: {
      type: "heatmap",
      data: cells,
      itemStyle: { borderColor: "#fff", borderWidth: 2 },
      label: {
        show: width > 80 * (x.labels.length + 1) && y.labels.length < 30,
        formatter: ({ dataIndex }) => amount(values[dataIndex]),
      },
    },
  }));
  return figure(`${name} (${unit})`, element);
}
