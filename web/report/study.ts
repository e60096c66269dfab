import type { Estimate, MethodAnswer, PairedDifference, StudyAnswers } from "../../lib/report/study.js";
import { counted } from "../../lib/words.js";
import { badge, type Child, type Column, el, note, present, section, table } from "../shared/dom.js";
import { amount, listed } from "../shared/words.js";
import { plot } from "./chart.js";
import { ifKnown, MONEY } from "./figures.js";
import { header } from "./sections/header.js";

const chance = (share: number) => `${amount(100 * share)}%`;

function estimate(known: Estimate | undefined, format = amount): Child {
  if (!known) return undefined;
  const { value, interval } = known;
  return el(
    "span",
    {},
    format(value),
    interval && el("small", {}, ` (${interval.map(format).join(" to ")})`),
  );
}

export function studyPage(study: StudyAnswers): Child[] {
  const cost = study.cost === "systemCost" ? "System cost" : "Electricity cost";
  const inMoney = (title: string) => (study.currency ? `${title}, ${study.currency}` : title);
  const facts = [
    `study of ${counted(study.total, "scenario")}`,
    listed(
      study.methods.map(({ method }) => method),
      6,
    ),
  ];
  const method: Column<MethodAnswer> = ["Method", (row) => row.method];
  const percentile = (title: string, percent: number): Column<MethodAnswer> => [
    title,
    ({ figures }) => ifKnown(figures?.costPercentiles[percent]),
  ];
  const solved = study.methods.filter(({ figures }) => figures);
  return [
    header(study.case, facts, answer(study)),
    section(
      "Load shedding",
      table(study.methods, [
        method,
        ["Passed the verifier", ({ passed, finished }) => `${amount(passed)} of ${amount(finished)}`],
        ["Chance of shedding", ({ figures }) => estimate(figures?.chanceOfShedding, chance)],
        ["Expected shed, MWh", ({ figures }) => estimate(figures?.loadShed)],
        ["Mean shed when there is any, MWh", ({ figures }) => ifKnown(figures?.loadShedIfAny)],
      ]),
      note(
        "Brackets hold 95% confidence intervals. They take the scenarios for independent draws that are equally likely.",
      ),
    ),
    solved.length > 0 &&
      section(
        "The spread of cost",
        plot({
          title: `${cost}, from the cheapest scenario to the dearest`,
          unit: study.currency ?? MONEY,
          x: { name: "Percentile", labels: Array.from({ length: 101 }, (_, percent) => String(percent)) },
          traces: solved.map(({ method, figures }, i) => ({
            name: method,
            values: figures?.costPercentiles ?? [],
            shape: i % 2 ? "dashed" : "line",
          })),
          scale: "fit",
          height: 320,
        }),
        table(solved, [
          method,
          [inMoney("Mean"), ({ figures }) => estimate(figures?.cost)],
          percentile("Lowest", 0),
          percentile("5th percentile", 5),
          percentile("Median", 50),
          percentile("95th percentile", 95),
          percentile("Highest", 100),
        ]),
      ),
    study.pairs.length > 0 &&
      section(
        "Paired differences",
        table(study.pairs, [
          ["Methods", (pair) => `${pair.method} less ${pair.against}`],
          ["Pairs", (pair) => amount(pair.count)],
          [inMoney(cost), (pair) => estimate(pair.cost)],
          ["Load shed, MWh", (pair) => estimate(pair.loadShed)],
        ]),
        note(
          "Each is the mean difference over the scenarios that both methods passed, with the same inputs.",
        ),
      ),
    study.worst.length > 0 &&
      section(
        "The worst scenarios",
        table(study.worst, [
          [
            "Scenario",
            ({ name, result }) => (result ? el("a", { href: `${result}/report.html` }, name) : name),
          ],
          ["Method", (row) => row.method],
          ["Verifier", ({ passed }) => (passed ? badge("✓ Passed", "good") : badge("✗ Not passed", "bad"))],
          ["Load shed, MWh", (row) => amount(row.loadShed)],
          [inMoney(cost), (row) => amount(row.cost)],
        ]),
      ),
    study.invalid.length > 0 &&
      section(
        "Scenarios with no valid schedule",
        el(
          "ul",
          {},
          ...study.invalid.map(({ name, method, status, reason = "" }) =>
            el("li", {}, el("b", {}, name), ` by ${method}: ${status}. ${reason}`),
          ),
        ),
        invalidCount(study) > study.invalid.length && note("These are the first. study.csv has them all."),
      ),
  ];
}

function invalidCount({ methods }: StudyAnswers): number {
  return methods.reduce((sum, { finished, passed }) => sum + finished - passed, 0);
}

function answer(study: StudyAnswers): string[] {
  const chances = study.methods.flatMap(({ method, figures }) =>
    figures ? `${chance(figures.chanceOfShedding.value)} of the scenarios by “${method}”` : [],
  );
  const invalid = invalidCount(study);
  const first = study.methods[0].method;
  return present([
    chances.length > 0 ? `Load is shed in ${listed(chances, 6)}.` : "No scenario has a valid schedule.",
    ...study.pairs.filter(({ against }) => against === first).map(comparison),
    invalid > 0 &&
      `The figures leave out ${counted(invalid, "scenario")} with no valid schedule, so they may understate the risk.`,
    study.pending > 0 && `The study was stopped with ${counted(study.pending, "scenario")} still to run.`,
  ]);
}

function comparison({ method, against, cost: { value, interval } }: PairedDifference): string {
  if (!interval || interval[0] * interval[1] <= 0)
    return `The study does not show a difference in cost between “${method}” and “${against}”.`;
  return `On average “${method}” costs ${amount(Math.abs(value))} ${value > 0 ? "more" : "less"} than “${against}”.`;
}
