import type { RunData } from "../../../lib/report/data.js";
import { box, button, type Child, el, note, present, section, table } from "../../shared/dom.js";
import { amount, capital, listed, partName } from "../../shared/words.js";
import { firstStretch } from "../answer.js";
import { COLOUR, chart, type Key, legend, TOOLTIP } from "../chart.js";
import type { Clock } from "../clock.js";
import { layOut } from "../diagram/layout.js";
import { type Edge, marks, type Vertex } from "../diagram/marks.js";
import { ifKnown } from "../figures.js";
import { periodNoun } from "../times.js";
import type { Week } from "../week.js";

const MARGIN = 28;
const PHONE = 640;
const HALO = {
  color: COLOUR.ink,
  textBorderColor: "#fff",
  textBorderWidth: 3,
  width: 110,
  overflow: "truncate",
} as const;

export function networkSection(week: Week, clock: Clock): Child {
  const { network, bottlenecks } = week.run;
  const { gas, power } = network;
  const count = (gas?.nodes.length ?? 0) + (power?.buses.length ?? 0);
  const title = gas && power ? "The two networks" : "The network";
  if (count === 0) return section(title, bottlenecks.length > 0 && bottleneckTable(week.run, clock));

  const upright = innerWidth < PHONE;
  const height = Math.min(720, 290 + 28 * Math.sqrt(count)) * (upright ? 1.4 : 1);
  let zoom = 1;
  const { element, redraw } = chart(title, height, (width) => {
    const room = zoom * Math.sqrt((width * height) / count);
    const size = Math.max(4, Math.min(17, room / 7));
    const crowded = height / layOut(network).units.size < 40;
    const { vertices, edges } = marks(week, clock.hour, size, crowded && !upright ? "right" : "top");
    const [across, down] = [width - 2 * MARGIN, height - 2 * MARGIN];
    const placed = ({ x, y }: Vertex) =>
      upright ? { x: y * across, y: x * down } : { x: x * across, y: y * down };
    return {
      tooltip: { ...TOOLTIP, formatter: (part) => ([part].flat()[0].data as Vertex | Edge).about },
      series: {
        type: "graph",
        left: MARGIN,
        right: MARGIN,
        top: MARGIN,
        bottom: MARGIN,
        preserveAspect: true,
        zoom,
        ...(zoom === 1 && { center: ["50%", "50%"] }),
        // Until the reader zooms in, a drag or the wheel scrolls the page.
        roam: zoom > 1 && "move",
        roamTrigger: "global",
        // Marks keep their size under zoom. The library's type allows only its default.
        nodeScaleRatio: 1e-6 as 0.6,
        data: vertices.map((vertex) => ({ ...vertex, ...placed(vertex) })),
        links: edges,
        label: { show: room > 48, position: "top", distance: 3, fontSize: 11, ...HALO },
        labelLayout: { hideOverlap: true },
        emphasis: { scale: false },
      },
    };
  });
  const zoomBy = (factor: number) => () => {
    zoom = Math.max(1, Math.min(16, zoom * factor));
    redraw();
  };

  const now = note("");
  now.role = "status";
  clock.onHour(() => {
    const { vertices, edges } = marks(week, clock.hour, 0);
    const parts = [...new Set(present([...edges, ...vertices].map(({ trouble }) => trouble)))];
    now.textContent =
      parts.length > 0
        ? `At a limit in this ${periodNoun(week.run.summary)}: ${listed(parts, 9)}.`
        : `Nothing is at a limit in this ${periodNoun(week.run.summary)}.`;
    redraw();
  });
  const keys = present<Key>([
    gas && ["Gas node", COLOUR.orange, "dot"],
    gas && ["Well", COLOUR.orange, "triangle"],
    ["Gas unit (grey when idle)", COLOUR.green, "diamond"],
    power && ["Bus", COLOUR.blue],
    ["Congested", COLOUR.ink, "thick"],
    ["At a limit, or shedding", COLOUR.ink, "ring"],
  ]);
  const controls =
    count > 30 && box("buttons", button("Zoom in", zoomBy(2)), button("Zoom out", zoomBy(0.5)));
  return section(
    title,
    box("spread", legend(keys), controls),
    element,
    now,
    bottlenecks.length > 0 &&
      el("details", {}, el("summary", {}, "Every bottleneck of the run"), bottleneckTable(week.run, clock)),
  );
}

function bottleneckTable({ bottlenecks, summary }: RunData, clock: Clock): HTMLElement {
  return table(bottlenecks, [
    ["Part", (part) => capital(partName(part))],
    ["Hours at its limit", ({ hours }) => amount(hours)],
    ["Rent", ({ rent }) => ifKnown(rent)],
    [
      "First",
      (part) =>
        button(firstStretch(summary, part), () => clock.goTo(part.first.day, part.first.from), "link"),
    ],
  ]);
}
