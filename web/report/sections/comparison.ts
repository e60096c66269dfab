import type { RunData } from "../../../lib/report/data.js";
import { counted } from "../../../lib/words.js";
import { badge, box, type Child, present, section, table } from "../../shared/dom.js";
import { amount, listed, matters, percent, scenario } from "../../shared/words.js";
import { plot, type Trace } from "../chart.js";
import { figureColumns, ifKnown, MONEY, money, solved, yardstick } from "../figures.js";
import { periodNoun } from "../times.js";
import { dayAxis, Week } from "../week.js";
import { residuals } from "./exchange.js";
import { verdictBadge } from "./header.js";

/** Runs of one case, side by side. */
export class Comparison {
  readonly names: string[];
  /** The solved runs, cheapest first; none if their costs are withheld or cover different days. */
  private readonly ranked: RunData[];
  private readonly measure;

  constructor(readonly runs: RunData[]) {
    const summaries = runs.map(({ summary }) => summary);
    const scenarios = summaries.map(({ settings }) => scenario(settings).join(", "));
    const alike = new Set(scenarios).size === 1;
    const names = summaries.map(({ method }, i) =>
      alike || !scenarios[i] ? method : `${method} (${scenarios[i]})`,
    );
    this.names = names.map((name, i) =>
      names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} #${i + 1}`,
    );
    this.measure = yardstick(summaries);
    const usable = runs.filter(({ summary, verdict }) => solved(summary) && verdict?.passed !== false);
    const comparable = this.measure && new Set(usable.map(({ summary }) => summary.days.length)).size === 1;
    this.ranked = comparable ? usable.sort((a, b) => this.cost(a) - this.cost(b)) : [];
  }

  /** The cheapest run that keeps the operators' data apart. */
  get best(): RunData {
    return this.ranked.find(({ summary }) => summary.method !== "joint") ?? this.ranked[0] ?? this.runs[0];
  }

  answer(): string[] {
    const { best, ranked, measure } = this;
    if (!measure || ranked.length === 0) {
      return [
        "These runs cannot be ranked.",
        "That needs solved runs of the same length, with their costs disclosed.",
      ];
    }
    const ties = (run: RunData) => run.summary.method !== "joint" && this.excess(run, best) < 5e-5;
    const winners = ranked.filter((run) => run === best || ties(run));
    const others = ranked.filter((run) => !winners.includes(run));
    const shedders = ranked.filter(({ summary }) => matters(summary.loadShed));
    const unranked = this.runs.filter((run) => !ranked.includes(run)).map((run) => this.name(run));
    const against = (run: RunData) => {
      const excess = this.excess(run, best);
      const change = `${percent(Math.abs(excess))} ${excess > 0 ? "more" : "less"}`;
      return `“${this.name(run)}” costs ${Math.abs(excess) < 5e-5 ? "the same" : change}`;
    };
    const sheds = (run: RunData) => `“${this.name(run)}” sheds ${amount(run.summary.loadShed ?? 0)} MWh`;
    const names = listed(
      winners.map((run) => `“${this.name(run)}”`),
      6,
    );
    const span = counted(best.summary.days.length, "day");
    return present([
      `${names} ${winners.length > 1 ? "do" : "does"} best: the ${measure.name.toLowerCase()} is ${money(best.summary, this.cost(best))} over ${span}.`,
      others.length > 0 && `Against that, ${listed(others.map(against), 6)}.`,
      shedders.length > 0 ? `${listed(shedders.map(sheds), 6)} of load.` : "None of them sheds load.",
      unranked.length > 0 && `Left out, with no valid schedule for every day: ${listed(unranked, 6)}.`,
    ]);
  }

  section(): Child {
    const base = this.ranked.find(({ summary }) => summary.method === "joint") ?? this.best;
    const [cost, ...figures] = figureColumns(base.summary, ({ summary }: RunData) => summary);
    const traces = present(this.runs.map(({ summary }) => residuals(summary)));
    return section(
      "The methods side by side",
      table(this.runs, [
        ["Method", (run) => this.name(run)],
        ["Verifier", (run) => (solved(run.summary) ? verdictBadge(run) : badge("Not solved", "bad"))],
        cost,
        [
          `Excess over ${this.name(base)}`,
          (run) => this.ranked.includes(run) && percent(this.excess(run, base)),
        ],
        ...figures,
        ["Time, s", ({ seconds }) => ifKnown(seconds)],
      ]),
      traces.length > 0 && box("columns", ...traces),
    );
  }

  /** By hour in the given week where the case allows it, and otherwise by day. */
  costSection(index: number): Child {
    const weeks = this.runs.every(({ days }) => days.length === this.runs[0].days.length)
      ? this.runs.map((run) => new Week(run, index))
      : [];
    const hourly = weeks.map((week) => week.costs());
    const steps = hourly.length > 0 && hourly.every(Boolean);
    const longest = this.runs.reduce((a, b) => (b.days.length > a.days.length ? b : a));
    if (!steps && (!this.measure || longest.days.length < 2)) return undefined;
    const traces = this.runs.map(
      ({ summary }, i): Trace => ({
        name: this.names[i],
        values: (steps && hourly[i]) || summary.days.map((day) => day.electricityCost),
        shape: i % 2 ? "dashed" : "line",
      }),
    );
    const x = steps ? weeks[0].axis : dayAxis(longest.summary);
    const title = `Electricity cost by ${steps ? periodNoun(longest.summary) : "day"}`;
    return section(
      "Where the methods differ",
      plot({ title, unit: longest.summary.currency ?? MONEY, x, traces, steps, scale: "fit", height: 300 }),
    );
  }

  private name(run: RunData): string {
    return this.names[this.runs.indexOf(run)];
  }

  private cost({ summary }: RunData): number {
    return summary[this.measure?.key ?? "electricityCost"] ?? Number.NaN;
  }

  private excess(run: RunData, base: RunData): number {
    return (this.cost(run) - this.cost(base)) / (Math.abs(this.cost(base)) || 1);
  }
}
