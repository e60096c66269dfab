import type { EChartsOption, LineSeriesOption, SeriesOption } from "echarts";
import { BarChart, GraphChart, HeatmapChart, LineChart } from "echarts/charts";
import { GridComponent, TooltipComponent, VisualMapComponent } from "echarts/components";
import { type EChartsType, init, use } from "echarts/core";
import { LabelLayout } from "echarts/features";
import { CanvasRenderer } from "echarts/renderers";
import { box, type Child, el } from "../shared/dom.js";
import { amount, tick } from "../shared/words.js";

use([BarChart, GraphChart, HeatmapChart, LineChart]);
use([GridComponent, TooltipComponent, VisualMapComponent, LabelLayout, CanvasRenderer]);

/** The Okabe-Ito colours, which stay distinct under the common kinds of colour blindness. */
export const COLOUR = {
  blue: "#0072b2",
  orange: "#e69f00",
  green: "#009e73",
  pink: "#cc79a7",
  sky: "#56b4e9",
  red: "#d55e00",
  grey: "#8d99a6",
  pale: "#dde3ea",
  ink: "#17212b",
};

/** For series with no meaning of their own. Red is kept for trouble, and green for renewables. */
export const PALETTE = [
  COLOUR.blue,
  COLOUR.orange,
  COLOUR.pink,
  COLOUR.sky,
  "#332288",
  "#999933",
  COLOUR.grey,
];

/** Drawn on the canvas, so that no id is ever parsed as HTML. */
export const TOOLTIP = { renderMode: "richText", confine: true } as const;

export interface Chart {
  element: HTMLElement;
  redraw(): void;
}

/** A chart that draws when it first has a size, follows that size, and frees itself when it is removed. */
export function chart(label: string, height: number, option: (width: number) => EChartsOption): Chart {
  const element = el("div", { className: "chart", role: "img", ariaLabel: label });
  element.style.height = `${height}px`;
  let instance: EChartsType | undefined;
  const redraw = () =>
    instance?.setOption({
      animation: false,
      textStyle: { fontFamily: "system-ui, sans-serif" },
      ...option(element.clientWidth),
    });
  const observer = new ResizeObserver(() => {
    if (!element.isConnected) {
      observer.disconnect();
      instance?.dispose();
      instance = undefined;
    } else if (element.clientWidth > 0) {
      instance?.resize();
      instance ??= init(element, undefined, { devicePixelRatio: Math.max(2, devicePixelRatio) });
      redraw();
    }
  });
  observer.observe(element);
  return { element, redraw };
}

export type Key = [name: string, colour: string, shape?: string];

/** In HTML, where it wraps on a narrow screen. */
export function legend(keys: Key[]): HTMLElement {
  const entry = ([name, colour, shape = ""]: Key) => {
    const swatch = el("i", { className: shape });
    swatch.style.color = colour;
    return el("span", {}, swatch, name);
  };
  return box("legend", ...keys.map(entry));
}

export function figure(title: string, ...children: Child[]): HTMLElement {
  return el("figure", {}, el("figcaption", {}, title), ...children);
}

export interface Axis {
  name: string;
  labels: string[];
  /** The text under the axis, where it is shorter than the tooltip's, and which ticks have one. */
  ticks?: (width: number) => { text(index: number): string; shown(index: number): boolean };
}

export function categoryAxis({ name, labels, ticks }: Axis, width: number) {
  const own = ticks?.(width);
  return {
    type: "category" as const,
    name,
    nameLocation: "middle" as const,
    nameGap: 26,
    data: labels,
    axisLine: { onZero: false, lineStyle: { color: COLOUR.grey } },
    nameTextStyle: { color: "#55616e" },
    axisLabel: {
      color: "#55616e",
      hideOverlap: true,
      ...(!own && { padding: [0, 4] }),
      ...(own && { interval: own.shown, formatter: (_: string, index: number) => own.text(index) }),
    },
  };
}

export const GRID = { left: 52, right: 16, top: 30, bottom: 44 };

export interface Trace {
  name: string;
  values: (number | undefined)[];
  colour?: string;
  /** Areas stack, and so do bars. */
  shape?: "line" | "dashed" | "area" | "bar";
}

interface Plot {
  title: string;
  unit: string;
  x: Axis;
  traces: Trace[];
  height?: number;
  scale?: "zero" | "fit" | "log";
  /** Each value holds for its whole period. */
  steps?: boolean;
}

/** A titled chart of lines, areas or bars, with its legend. */
export function plot({ title, unit, x, traces, height = 260, scale = "zero", steps }: Plot): HTMLElement {
  const colours = traces.map(({ colour }, i) => colour ?? PALETTE[i % PALETTE.length]);
  const single = x.labels.length === 1;
  const [top, bottom] = [x.labels.map(() => 0), x.labels.map(() => 0)];
  const series = traces.map(({ name, values, shape = "line" }, i): SeriesOption => {
    const common = { name, data: values.map((value) => value ?? "-"), color: colours[i] };
    if (shape === "bar" || (shape === "area" && single)) {
      return { ...common, type: "bar", stack: "all", barMaxWidth: 56 };
    }
    const line: LineSeriesOption = { ...common, type: "line", step: steps && "middle" };
    if (shape === "area") {
      // The library's own stacking leaves hairlines between steps, so each area lies behind the last instead.
      const data = values.map((value = 0, t) => {
        const edge = value < 0 ? bottom : top;
        edge[t] += value;
        return [t, edge[t], value];
      });
      return {
        ...line,
        data,
        encode: { x: 0, y: 1, tooltip: 2 },
        z: 1 + 1 / (i + 2),
        showSymbol: false,
        areaStyle: { opacity: 1 },
        lineStyle: { width: 0 },
      };
    }
    const lineStyle = { width: 2, type: shape === "dashed" ? "dashed" : "solid" } as const;
    return { ...line, lineStyle, showSymbol: single || (!steps && values.length <= 31) };
  });
  const { element } = chart(title, height, (width) => ({
    grid: GRID,
    tooltip: {
      ...TOOLTIP,
      trigger: "axis",
      valueFormatter: (value) => (scale === "log" ? Number(value).toExponential(1) : amount(Number(value))),
    },
    xAxis: { ...categoryAxis(x, width), boundaryGap: single || series.some(({ type }) => type === "bar") },
    yAxis: {
      type: scale === "log" ? "log" : "value",
      name: unit,
      nameTextStyle: { align: "left", padding: [0, 0, 0, 2 - GRID.left] },
      scale: scale === "fit",
      splitNumber: height < 220 ? 3 : 5,
      axisLabel: { formatter: (value: number) => (scale === "log" ? value.toExponential(0) : tick(value)) },
    },
    series,
  }));
  const keys = traces.map(({ name, shape = "line" }, i): Key => [name, colours[i], shape]);
  return figure(title, traces.length > 1 && legend(keys), element);
}
