import type { Bottleneck, RunData } from "../../lib/report/data.js";
import type { Summary } from "../../lib/run/result.js";
import { counted } from "../../lib/words.js";
import { present } from "../shared/dom.js";
import { amount, capital, listed, matters, PART_NAMES } from "../shared/words.js";

/** A run's outcome in a few sentences, the worst news first. */
export function answer(run: RunData): string[] {
  return present([
    ...troubles(run.summary),
    cost(run.summary),
    looseProof(run.summary),
    ...shortages(run.summary),
    ...congestion(run),
  ]);
}

function onDays(days: Summary["days"]): string {
  return `${days.length === 1 ? "day" : "days"} ${listed(days.map(({ day }) => String(day)))}`;
}

function troubles({ days, settings }: Summary) {
  const infeasible = days.filter(({ status }) => status === "gas-infeasible");
  const open = days.filter(({ status }) => status === "not-converged");
  return [
    days.length < settings.days && `Only ${days.length} of the run's ${settings.days} days are finished.`,
    infeasible.length > 0 &&
      `The gas network cannot carry the schedule on ${onDays(infeasible)}, so it cannot be run as it stands.`,
    open.length > 0 && `The two sides did not converge on ${onDays(open)}.`,
  ];
}

function cost({ days, electricityCost, gasCost, loadShed }: Summary) {
  const span = `over ${counted(days.length, "day")}`;
  if (electricityCost === undefined)
    return gasCost !== undefined && `The wells cost ${amount(gasCost)} ${span}.`;
  const shedding = days.filter((day) => (day.loadShed ?? 0) > 1e-3 / days.length);
  const when = days.length > 1 ? ` on ${onDays(shedding)}` : "";
  const shed = matters(loadShed) ? `${amount(loadShed)} MWh of load is shed${when}` : "no load is shed";
  return `Electricity costs ${amount(electricityCost)} ${span}, and ${shed}.`;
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

export function firstStretch({ first: { day, from, to } }: Bottleneck): string {
  return `day ${day}, ${from === to ? `hour ${from}` : `hours ${from}–${to}`}`;
}

export function partName({ table, id }: Pick<Bottleneck, "table" | "id">): string {
  return `${PART_NAMES[table]} ${id}`;
}

function congestion({ bottlenecks, network }: RunData) {
  const units = bottlenecks.filter(({ table }) => table === "gas/offtakes");
  const [worst, ...others] = bottlenecks.filter(({ table }) => table !== "gas/offtakes");
  const known = present([network.gas && "pipe", network.power && "line"]);
  return [
    worst
      ? `${capital(partName(worst))} is congested for ${counted(worst.hours, "hour")}, first on ${firstStretch(worst)}.`
      : known.length > 0 && `No ${known.join(" or ")} reaches its flow limit.`,
    others.length > 0 &&
      `${capital(listed(others.map(partName)))} also ${others.length === 1 ? "reaches its limit" : "reach their limits"}.`,
    units.length > 0 &&
      `Gas limits hold ${listed(units.map(({ id }) => id))} back for ${units.length > 1 ? "up to " : ""}${counted(units[0].hours, "hour")}.`,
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
      `This report was made without the ${listed(caseless)} network data, which the orchestrator never holds. The diagram, the limits and the verifier need that data.`,
  ]);
}
