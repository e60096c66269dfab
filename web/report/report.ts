import type { ReportData, RunData } from "../../lib/report/data.js";
import { counted } from "../../lib/words.js";
import { box, type Child, choice, el, note, present, section } from "../shared/dom.js";
import { METHOD_NAMES, scenario } from "../shared/words.js";
import { answer, omissions } from "./answer.js";
import { Clock } from "./clock.js";
import { Comparison } from "./sections/comparison.js";
import { daySection } from "./sections/days.js";
import { exchangeSection, residuals, verdictSection } from "./sections/exchange.js";
import { exposureSection } from "./sections/exposure.js";
import { gasUnitSection } from "./sections/gas-units.js";
import { header, tiles } from "./sections/header.js";
import { networkSection } from "./sections/network.js";
import { powerSection } from "./sections/power.js";
import { pressureSection } from "./sections/pressures.js";
import { priceSection } from "./sections/prices.js";
import { sharedLimitSection } from "./sections/shared-limits.js";
import { storageSection } from "./sections/storage.js";
import { studyPage } from "./study.js";
import { sweepPage } from "./sweep.js";
import { calendarFacts } from "./times.js";
import { WEEK, Week } from "./week.js";

const FOOTER =
  "Made by gridpipe. Money is in the currency of the case's prices. Gas flow is locally optimal, and steady-state but for any linepack; power flow is DC.";

export function showReport(root: HTMLElement, data: ReportData): void {
  let page: Child[];
  if (data.kind === "sweep") page = sweepPage(data);
  else if (data.kind === "study") page = studyPage(data);
  else page = data.runs.length > 1 ? comparisonPage(new Comparison(data.runs)) : runPage(data.runs[0]);
  root.replaceChildren(...present(page), el("footer", {}, FOOTER));
}

function runPage(run: RunData): Child[] {
  const { summary, sides } = run;
  const alone = summary.exchanges === 0 && sides.length === 1;
  const method = alone ? `the ${sides[0]} side alone` : `${METHOD_NAMES[summary.method]} (${summary.method})`;
  const facts = [
    method,
    counted(summary.days.length, "day"),
    ...calendarFacts(summary),
    ...scenario(summary.settings),
  ];
  const sentences = answer(run);
  if (sentences.length === 0) sentences.push("Every day has a schedule. The operators disclosed no figures.");
  return [header(summary.case, facts, sentences, tiles(run)), ...details(run)];
}

function comparisonPage(comparison: Comparison): Child[] {
  const { runs, names, best } = comparison;
  const holder = box("");
  const show = (index: number) => {
    const run = runs[index];
    holder.replaceChildren(
      el("p", { className: "answer" }, answer(run).join(" ")),
      ...present(details(run, comparison)),
    );
  };
  show(runs.indexOf(best));
  const shared = scenario(best.summary.settings).filter((fact) =>
    runs.every(({ summary }) => scenario(summary.settings).includes(fact)),
  );
  return [
    header(
      best.summary.case,
      [`${runs.length} runs compared`, ...calendarFacts(best.summary), ...shared],
      comparison.answer(),
    ),
    comparison.section(),
    box("picker", choice("In detail", names, show, runs.indexOf(best))),
    holder,
  ];
}

function details(run: RunData, comparison?: Comparison): Child[] {
  const missing = omissions(run);
  return [
    missing.length > 0 && el("p", { className: "notice" }, missing.join(" ")),
    run.periods > 0 ? hourly(run, comparison) : comparison?.costSection(0),
    daySection(run),
    !comparison && section("Convergence", residuals(run.summary)),
    exchangeSection(run.summary),
    verdictSection(run),
    run.exposure && exposureSection(run.exposure),
  ];
}

/** The sections that follow the slider, which starts at the worst period. */
function hourly(run: RunData, comparison?: Comparison): HTMLElement {
  const holder = box("");
  const clock = new Clock(run, (index) => {
    const week = new Week(run, index);
    holder.replaceChildren(
      ...present([
        networkSection(week, clock),
        comparison?.costSection(index),
        powerSection(week),
        storageSection(week),
        sharedLimitSection(week, clock),
        gasUnitSection(week),
        pressureSection(week, clock),
        priceSection(week),
      ]),
    );
  });
  const start = run.worst ?? { day: run.summary.days[0].day, period: 1 };
  clock.goTo(start.day, start.period);
  const long = run.days.length > WEEK;
  return box(
    "",
    long && note("The charts over time show the week that the slider is in."),
    clock.element,
    holder,
  );
}
