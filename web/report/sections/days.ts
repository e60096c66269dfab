import type { RunData } from "../../../lib/report/data.js";
import type { DaySummary } from "../../../lib/run/result.js";
import { counted, gapInPercent } from "../../../lib/words.js";
import { badge, box, type Child, el, present, section, table } from "../../shared/dom.js";
import { matters } from "../../shared/words.js";
import { COLOUR, plot, type Trace } from "../chart.js";
import { figureColumns, ifKnown, MONEY } from "../figures.js";
import { linesOrSpread } from "../spread.js";
import { dayAxis } from "../week.js";

export function daySection(run: RunData): Child {
  const { summary } = run;
  const { days } = summary;
  const bars = (name: string, of: (day: DaySummary) => number | undefined, colour: string): Trace[] =>
    days.some((day) => matters(of(day))) ? [{ name, values: days.map(of), colour, shape: "bar" }] : [];
  const byDay = (title: string, unit: string, traces: Trace[]) =>
    days.length > 1 && traces.length > 0 && plot({ title, unit, x: dayAxis(summary), traces });
  const charts = present([
    byDay("Electricity cost", summary.currency ?? MONEY, [
      ...bars("Generation", (day) => day.generationCost, COLOUR.blue),
      ...bars("Shed load", (day) => day.sheddingCost, COLOUR.red),
    ]),
    byDay("Gas shortage", summary.gasUnit, [
      ...bars("Nominated and not granted", (day) => day.gasShortage, COLOUR.orange),
      ...bars("Firm load not served", (day) => day.firmShortfall, COLOUR.red),
    ]),
    ranks(run),
  ]);
  const notes = days.flatMap(({ day, notes }) => notes.map((note) => `Day ${day}: ${note}`));
  return section(
    "Day by day",
    charts.length > 0 && box("columns", ...charts),
    table(days, [
      ["Day", ({ day }) => String(day)],
      ["Date", ({ date }) => date],
      ["Status", ({ status }) => badge(status, status === "ok" ? "good" : "bad")],
      ["Proven gap", ({ gap }) => ifKnown(gap, gapInPercent)],
      ...figureColumns(summary, (day: DaySummary) => day),
    ]),
    notes.length > 0 &&
      el(
        "details",
        { open: notes.length <= 10 },
        el("summary", {}, counted(notes.length, "note")),
        el("pre", {}, notes.join("\n")),
      ),
  );
}

function ranks({ summary, network }: RunData): Child {
  if (!["co", "do", "shared"].includes(summary.method)) return undefined;
  const days = summary.days.map(({ creditRanks = {} }) => new Map(Object.entries(creditRanks)));
  const ids = [...(days[0]?.keys() ?? [])];
  if (ids.length === 0) return undefined;
  const x = { ...dayAxis(summary), name: "After day" };
  if (network.gas) {
    days.unshift(new Map(network.gas.offtakes.map(({ id, creditRank }) => [id, creditRank])));
    x.labels.unshift("start");
  }
  const traces = ids.map((name) => ({ name, values: days.map((day) => day.get(name)) }));
  return plot({ title: "Credit ranks", unit: "rank, 0 to 1", x, traces: linesOrSpread(traces) });
}
