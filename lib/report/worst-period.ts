import { range, total } from "../numbers.js";
import type { Bottleneck, Moment } from "./data.js";
import type { Schedule } from "./schedule.js";
import { NOISE } from "./shedding.js";

/**
 * The period with the most gas that cannot be delivered as scheduled; failing that, with the most load shed, the
 * most firm gas unserved, or the highest rent of the first bottleneck.
 */
export function worstPeriod(schedule: Schedule, [bottleneck]: Bottleneck[]): Moment | undefined {
  const misdelivered = (t: number) => {
    if (schedule.day(t).status !== "gas-infeasible") return 0;
    const misses = schedule
      .rows("gas/offtakes", t)
      .map(({ id = "", delivered }) => Number(delivered) - schedule.value("power/units", "gas", id, t));
    return total(misses.map(Math.abs));
  };
  const shed = (t: number) => schedule.total("power/buses", "shed", t);
  const unserved = (t: number) =>
    schedule.total("gas/loads", "demand", t) - schedule.total("gas/loads", "served", t);
  for (const measure of [misdelivered, shed, unserved]) {
    const values = range(schedule.length).map(measure);
    const most = values.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0);
    if (most > NOISE) return schedule.moment(values.indexOf(most));
  }
  return bottleneck && (bottleneck.dearest ?? { day: bottleneck.first.day, period: bottleneck.first.from });
}
