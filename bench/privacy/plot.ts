import { init } from "echarts";

export interface Point {
  method: string;
  /** In percent of each load's peak. */
  band: number;
  exposure: number;
  /** In percent. */
  excess: number;
}

const TITLE = "Electricity cost against exposure, for privacy bands of several widths";
const SIZE = { width: 900, height: 400 };
const COLOURS = ["#0072b2", "#d55e00", "#009e73"];

/** The least excess that the logarithmic axis shows. Commitments are proven no closer. */
const FLOOR = 0.001;

/** A panel for each method, as SVG. */
export function plot(points: Point[]): string {
  const methods = [...new Set(points.map(({ method }) => method))];
  const width = (SIZE.width - 80) / methods.length;
  const left = (panel: number) => 80 + panel * width;
  const chart = init(null, null, { renderer: "svg", ssr: true, ...SIZE });
  chart.setOption({
    animation: false,
    backgroundColor: "#fff",
    color: COLOURS,
    textStyle: { fontFamily: "Helvetica, Arial, sans-serif" },
    title: methods.map((text, panel) => ({ text, left: left(panel), top: 8, textStyle: { fontSize: 15 } })),
    grid: methods.map((_, panel) => ({ left: left(panel), width: width - 45, top: 45, bottom: 55 })),
    xAxis: methods.map((_, gridIndex) => ({
      gridIndex,
      min: 0,
      max: 1,
      name: "Exposure of the firm load's shape",
      nameLocation: "middle",
      nameGap: 30,
    })),
    yAxis: methods.map((_, gridIndex) => ({
      gridIndex,
      type: "log",
      min: FLOOR,
      max: 10 ** Math.ceil(Math.log10(Math.max(1, ...points.map(({ excess }) => excess)))),
      name: gridIndex === 0 ? "Electricity cost over joint" : undefined,
      nameLocation: "middle",
      nameGap: 58,
      axisLabel: { show: gridIndex === 0, formatter: "{value}%" },
    })),
    series: methods.map((method, panel) => ({
      type: "line",
      silent: true,
      xAxisIndex: panel,
      yAxisIndex: panel,
      symbol: "circle",
      symbolSize: 8,
      label: { show: true, position: "right", formatter: "{b}" },
      labelLayout: { moveOverlap: "shiftY" },
      data: points
        .filter((point) => point.method === method)
        .map(({ band, exposure, excess }) => ({
          name: band > 0 ? `${band}%` : "none",
          value: [exposure, Math.max(FLOOR, excess)],
        })),
    })),
  });
  // Its style sheet only follows the pointer.
  const svg = chart.renderToSVGString().replace(/<style.*<\/style>\n/s, "");
  chart.dispose();
  return `${svg.replace(">", `>\n<title>${TITLE}</title>`)}\n`;
}
