import type { Bottleneck, RunData } from "../../lib/report/data.js";
import { SHARED_LIMITS } from "../../lib/results/shared-limits.js";
import type { Summary } from "../../lib/run/result.js";
import { counted } from "../../lib/words.js";
import { present } from "../shared/dom.js";
import { amount, capital, listed, matters, partName } from "../shared/words.js";
import { reasonForShedding, sheddingDetails } from "./causes.js";
import { money } from "./figures.js";
import { dayName, stretchName } from "./times.js";

/** A run's outcome in a few sentences, the worst news first. */
export function answer(run: RunData): string[] {
  return present([
    ...troubles(run.summary),
    cost(run),
    ...sheddingDetails(run),
    ...shortages(run.summary),
    looseProof(run.summary),
    ...bottleneckSentences(run),
  ]);
}

function onDays(summary: Summary, days: Summary["days"]): string {
  if (summary.firstDay) return listed(days.map(({ day }) => dayName(summary, day)));
  return `${days.length === 1 ? "day" : "days"} ${listed(days.map(({ day }) => String(day)))}`;
}

function troubles(summary: Summary) {
  const { days, settings } = summary;
  const infeasible = days.filter(({ status }) => status === "gas-infeasible");
  const open = days.filter(({ status }) => status === "not-converged");
  return [
    days.length < settings.days && `Only ${days.length} of the run's ${settings.days} days are finished.`,
    infeasible.length > 0 &&
      `The gas network cannot carry the schedule on ${onDays(summary, infeasible)}, so it cannot be run as it stands.`,
    open.length > 0 && `The two sides did not converge on ${onDays(summary, open)}.`,
  ];
}

function cost(run: RunData) {
  const { days, electricityCost, gasCost, loadShed } = run.summary;
  const span = `over ${counted(days.length, "day")}`;
  if (electricityCost === undefined)
    return gasCost !== undefined && `The wells cost ${money(run.summary, gasCost)} ${span}.`;
  const shedding = days.filter((day) => (day.loadShed ?? 0) > 1e-3 / days.length);
  const when = days.length > 1 ? ` on ${onDays(run.summary, shedding)}` : "";
  const why = run.shedding ? reasonForShedding(run.shedding) : "";
  const shed = matters(loadShed) ? `${amount(loadShed)} MWh of load is shed${when}${why}` : "no load is shed";
  return `Electricity costs ${money(run.summary, electricityCost)} ${span}, and ${shed}.`;
}

function looseProof({ days }: Summary) {
  const widest = Math.max(...days.map(({ gap = 0 }) => gap));
  return (
    widest > 0.01 && `A cheaper schedule may exist: the proven gap is as wide as ${amount(100 * widest)}%.`
  );
}

function shortages({ gasShortage, firmShortfall, gasUnit }: Summary) {
  return [
    matters(gasShortage) && `The units get ${amount(gasShortage)} ${gasUnit} less gas than they nominated.`,
    matters(firmShortfall) && `${amount(firmShortfall)} ${gasUnit} of firm gas load is not served.`,
  ];
}

export function firstStretch(summary: Summary, { first: { day, from, to } }: Bottleneck): string {
  return `${dayName(summary, day)}, ${stretchName(summary, day, from, to)}`;
}

/** A sentence or two for each kind of bottleneck, in the order of the dearest of each. */
function bottleneckSentences(run: RunData) {
  const { bottlenecks, network, shedding } = run;
  const kinds = new Map<string, Bottleneck[]>();
  for (const part of bottlenecks) {
    let kind = part.table === "gas/offtakes" ? "units" : "links";
    if (part.table === SHARED_LIMITS) kind = part.id;
    kinds.set(kind, [...(kinds.get(kind) ?? []), part]);
  }
  const sentences = [...kinds].flatMap(([kind, parts]) => {
    if (kind === "links") return congestion(run, parts);
    const named = kind === "units" ? "unit-limits" : kind === "cap" && "shared-limits";
    if (shedding?.parts.some(({ cause }) => cause === named)) return [];
    if (kind !== "units") return `${capital(partName(parts[0]))} bind for ${duration(run, parts[0])}.`;
    const hours = counted(Number(Math.max(...parts.map((part) => part.hours)).toFixed(2)), "hour");
    return `Gas limits hold ${listed(parts.map(({ id }) => id))} back for ${parts.length > 1 ? "up to " : ""}${hours}.`;
  });
  const known = present([network.gas && "pipe", network.power && "line"]);
  const free = !kinds.has("links") && known.length > 0;
  return [...sentences, free && `No ${known.join(" or ")} reaches its flow limit.`];
}

function duration({ summary }: RunData, part: Bottleneck): string {
  return `${counted(Number(part.hours.toFixed(2)), "hour")}, first on ${firstStretch(summary, part)}`;
}

function congestion(run: RunData, [worst, ...others]: Bottleneck[]) {
  const blameless =
    worst.table.startsWith("power/") &&
    run.shedding?.shares.every(
      ({ causes }) => causes.length > 0 && !causes.includes("lines") && !causes.includes("unit-rules"),
    );
  return [
    `${capital(partName(worst))} is congested for ${duration(run, worst)}${blameless ? ", but the prices do not tie it to the shedding" : ""}.`,
    others.length > 0 &&
      `${capital(listed(others.map(partName)))} also ${others.length === 1 ? "reaches its limit" : "reach their limits"}.`,
  ];
}

/** What the report cannot show, and why. */
export function omissions({ sides, network, summary }: RunData): string[] {
  const missing = (operator: string, side: "gas" | "power", total: number | undefined) =>
    !sides.includes(side) &&
    (total === undefined
      ? `This result holds nothing from the ${operator} operator.`
      : `The ${operator} operator disclosed only its totals, so its hourly schedule is not shown.`);
  const caseless = sides.filter((side) => !network[side]);
  return present([
    missing("gas", "gas", summary.gasCost),
    missing("electricity", "power", summary.electricityCost),
    caseless.length > 0 &&
      `This report was made without the ${listed(caseless)} network data, which the orchestrator never holds. The diagram, the limits, the verifier and a sure cause of shedding need that data.`,
  ]);
}
