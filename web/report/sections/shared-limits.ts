import { total } from "../../../lib/numbers.js";
import type { LimitUse } from "../../../lib/report/data.js";
import { groupOf, isMinimumTake, unitsOf } from "../../../lib/report/shared-limits.js";
import { counted } from "../../../lib/words.js";
import { box, type Child, el, note, section } from "../../shared/dom.js";
import { amount, listed } from "../../shared/words.js";
import { COLOUR, plot, type Trace } from "../chart.js";
import type { Clock } from "../clock.js";
import { periodNoun, stretchName } from "../times.js";
import type { Week, WeekLimit } from "../week.js";

const SHOWN = 4;

export function sharedLimitSection(week: Week, clock: Clock): Child {
  const groups = new Map<string, WeekLimit[]>();
  for (const limit of week.sharedLimits) {
    // Limits over several periods share a chart with those of other days only.
    const rivals = week.sharedLimits.filter(
      (other) => limit.periods.length > 1 && other.start === limit.start && other.periods.length > 1,
    );
    const key = `${rivals.indexOf(limit)} ${groupOf(limit)}`;
    groups.set(key, [...(groups.get(key) ?? []), limit]);
  }
  if (groups.size === 0) return undefined;
  const hoursBound = (limits: LimitUse[]) =>
    total(limits.map(({ binds, periods }) => (binds ? periods.length : 0)));
  const charts = [...groups.values()]
    .sort((a, b) => hoursBound(b) - hoursBound(a))
    .map((limits) => (limits[0].periods.length > 1 ? runningTotal : byHour)(week, limits));
  const rest = charts.slice(SHOWN);

  const now = box("shared-now");
  clock.onHour(() => now.replaceChildren(...bindingNow(week, clock.hour)));
  return section(
    "Shared gas limits that bind",
    note(
      "A shared limit bounds a weighted sum of the units' gas, and leaves the split to the electricity operator.",
    ),
    box("columns", ...charts.slice(0, SHOWN)),
    rest.length > 0 &&
      el("details", {}, el("summary", {}, counted(rest.length, "more limit")), box("columns", ...rest)),
    now,
  );
}

/** A minimum take is stated with negative weights, and is shown with positive ones. */
function signOf(limit: LimitUse): number {
  return isMinimumTake(limit) ? -1 : 1;
}

function titleOf(limit: LimitUse): string {
  return `${isMinimumTake(limit) ? "Minimum take of" : "Limit on"} ${listed(unitsOf(limit))}`;
}

/** Each hour's tightest limit as a bar, which is split into what is used and what is left. */
function byHour(week: Week, limits: WeekLimit[]): HTMLElement {
  const sign = signOf(limits[0]);
  const tightest = week.axis.labels.map((_, hour) =>
    limits.find(({ start, periods }) => start + periods[0] - 1 === hour),
  );
  const bars = (name: string, colour: string, of: (limit: LimitUse) => number | false): Trace => ({
    name,
    colour,
    shape: "bar",
    values: tightest.map((limit) => {
      const value = limit ? of(limit) : false;
      return value === false ? undefined : value;
    }),
  });
  const lower = ({ used, bound }: LimitUse) => Math.min(sign * used, sign * bound);
  const traces = [
    bars("Binding", COLOUR.ink, (limit) => limit.binds && lower(limit)),
    bars(sign > 0 ? "Used" : "Minimum", COLOUR.orange, (limit) => !limit.binds && lower(limit)),
    bars(
      sign > 0 ? "Left" : "Taken above it",
      COLOUR.pale,
      ({ binds, used, bound }) => !binds && bound - used,
    ),
    bars("Overrun", COLOUR.red, ({ used, bound }) => used - bound > 1e-3 * Math.abs(bound) && used - bound),
  ].filter(({ name, values }) => name === "Binding" || values.some((value) => value !== undefined));
  const unit = `weighted ${week.run.summary.gasUnit}/h`;
  return plot({ title: titleOf(limits[0]), unit, x: week.axis, traces, height: 230 });
}

/** A limit over several periods, as the sum so far against its bound. */
function runningTotal(week: Week, limits: WeekLimit[]): HTMLElement {
  const [sums, bounds] = [0, 1].map(() => week.axis.labels.map((): number | undefined => undefined));
  for (const limit of limits) {
    const { start, periods, terms, bound } = limit;
    let sum = 0;
    for (let period = periods[0]; period <= periods[periods.length - 1]; period++) {
      sum += total(terms.filter((term) => term.period === period).map(({ weight, gas }) => weight * gas));
      sums[start + period - 1] = signOf(limit) * sum;
      bounds[start + period - 1] = signOf(limit) * bound;
    }
  }
  const traces: Trace[] = [
    { name: "Sum so far", values: sums, colour: COLOUR.orange, shape: "bar" },
    { name: "Bound", values: bounds, colour: COLOUR.ink },
  ];
  const title = `${titleOf(limits[0])}, over several ${periodNoun(week.run.summary)}s`;
  const unit = `weighted ${week.run.summary.gasUnit}${week.run.summary.periodMinutes ? "/h, summed" : ""}`;
  return plot({ title, unit, x: week.axis, traces, height: 230, steps: true });
}

function bindingNow(week: Week, hour: number): HTMLElement[] {
  const limits = week.bindingLimits(hour);
  const { summary } = week.run;
  const noun = periodNoun(summary);
  if (limits.length === 0) return [note(`No shared limit binds in this ${noun}.`)];
  return limits.map((limit) => {
    const { number, periods, start, terms, bound } = limit;
    const sum = terms
      .filter(({ period }) => start + period - 1 === hour)
      .map(({ id, weight }) => `${amount(signOf(limit) * weight)}·${id}`);
    const spans = periods.length > 1;
    if (spans) sum.push(`the other ${noun}s' terms`);
    const when = spans
      ? `over ${stretchName(summary, week.line.moment(hour).day, periods[0], periods[periods.length - 1])}`
      : `in this ${noun}`;
    const inequality = `${sum.join(" + ")} ${isMinimumTake(limit) ? "≥" : "≤"} ${amount(signOf(limit) * bound)}`;
    return note(`Limit ${number} binds ${when}: ${inequality}.`);
  });
}
