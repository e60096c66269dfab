import { stepAt } from "../case/changes.js";
import { range } from "../numbers.js";
import { SHARED_LIMITS } from "../results/shared-limits.js";
import type { RunResult, Summary } from "../run/result.js";
import type { Bottleneck, Network, NetworkLink, Varying } from "./data.js";
import { Schedule } from "./schedule.js";
import { isMinimumTake } from "./shared-limits.js";

/** Within 0.1%, which also covers the rounding of a report's numbers. */
export function atLimit(value: number, limit: number | undefined): boolean {
  return limit !== undefined && limit > 0 && Math.abs(value) >= 0.999 * limit;
}

/** A node's or a link's limits in period `t` of the report. */
export function limitsAt<Part extends Varying<object>>(
  part: Part,
  t: number,
): Part | NonNullable<Part["steps"]>[number] {
  return part.steps?.[stepAt(part.steps, t)] ?? part;
}

/** A link's limit in the direction of `flow`, in period `t` of the report. */
export function limitOn(link: NetworkLink, t: number, flow: number): number | undefined {
  const { limit, backward } = limitsAt(link, t);
  return flow < 0 && backward ? backward.limit : limit;
}

/** In the other methods, and on the gas side alone, a unit's `limit` only repeats what it asked for. */
export function offersLimits({ method, exchanges }: Summary): boolean {
  return (method === "co" || method === "shared") && exchanges > 0;
}

/** Whether a unit burnt all that it was offered, and the offer was less than its contract allows. */
export function heldBack(burnt: number, offered: number, maxGas?: number): boolean {
  return atLimit(burnt, offered) && !atLimit(offered, maxGas);
}

/** The rent in period `t` of a gas limit on these units. It needs their costs, and so the case. */
export type UnitRent = (ids: string[], t: number) => number;

/** The lines that the loss of another would take to their emergency limits in period `t`. It needs the case. */
export type BindingOutages = (t: number) => { id: string; lost: string }[];

/** A part that is at its limit in one period. Its rent is `NaN` where the prices are not known. */
type Binding = Pick<Bottleneck, "table" | "id" | "lost"> & { rent: number };

/** What ran at its limit: the highest rent first, and then the longest. */
export function findBottlenecks(
  result: RunResult,
  network: Network,
  unitRent?: UnitRent,
  bindingOutages?: BindingOutages,
): Bottleneck[] {
  const schedule = new Schedule(result);
  const found = new Map<string, Bottleneck>();
  const highest = new Map<string, number>();
  for (const t of range(schedule.length)) {
    const { day, period } = schedule.moment(t);
    const pairs = (bindingOutages?.(t) ?? []).map(
      (pair): Binding => ({ table: "power/lines", ...pair, rent: Number.NaN }),
    );
    const bindings = [
      ...fullLinks(schedule, network, t),
      ...pairs,
      ...gasLimits(schedule, network, t, unitRent),
    ];
    for (const { rent, ...part } of bindings) {
      const key = JSON.stringify([part.table, part.id, part.lost]);
      const entry = found.get(key) ?? { ...part, hours: 0, first: { day, from: period, to: period } };
      found.set(key, entry);
      entry.hours += schedule.periodHours;
      if (entry.first.day === day && entry.first.to === period - 1) entry.first.to = period;
      if (Number.isFinite(rent)) entry.rent = (entry.rent ?? 0) + rent * schedule.periodHours;
      if (rent > (highest.get(key) ?? 0)) {
        highest.set(key, rent);
        entry.dearest = { day, period };
      }
    }
  }
  // Twelfths of an hour do not add up exactly.
  for (const entry of found.values()) entry.hours = Math.round(entry.hours * 60) / 60;
  const rentOf = ({ rent = 0 }: Bottleneck) => Math.round(100 * rent);
  return [...found.values()].sort((a, b) => rentOf(b) - rentOf(a) || b.hours - a.hours);
}

/** A link's rent is its flow times the difference of the prices at its ends. */
export function fullLinks(schedule: Schedule, { gas, power }: Network, t: number): Binding[] {
  return [...(gas?.links ?? []), ...(power?.links ?? [])].flatMap((link) => {
    const [{ table, id, from, to }, { limit, backward }] = [link, limitsAt(link, t)];
    if (limit === undefined && !backward) return [];
    const flow = schedule.value(table, "flow", id, t);
    if (!atLimit(flow, limitOn(link, t, flow))) return [];
    const places = table.startsWith("power/") ? "power/buses" : "gas/nodes";
    const [start, end] = [from, to].map((place) => schedule.value(places, "price", place, t));
    return [{ table, id, rent: Math.abs(flow * (end - start)) }];
  });
}

function gasLimits(schedule: Schedule, { gas }: Network, t: number, unitRent?: UnitRent): Binding[] {
  if (!offersLimits(schedule.result.summary)) return [];
  const rentOf = (ids: string[]) => unitRent?.(ids, t) ?? Number.NaN;
  const maxGas = new Map(gas?.offtakes.map((offtake) => [offtake.id, offtake.maxGas]));
  const bindings = schedule
    .rows("gas/offtakes", t)
    .filter(({ id = "", delivered, limit }) => heldBack(Number(delivered), Number(limit), maxGas.get(id)))
    .map(({ id = "" }): Binding => ({ table: "gas/offtakes", id, rent: rentOf([id]) }));

  const { period } = schedule.moment(t);
  const shared = schedule.sharedLimits(t).filter(({ binds }) => binds);
  const capped = shared.flatMap(({ terms }) =>
    terms.filter((term) => term.period === period && term.weight > 0),
  );
  if (capped.length > 0) {
    bindings.push({
      table: SHARED_LIMITS,
      id: "cap",
      rent: rentOf([...new Set(capped.map(({ id }) => id))]),
    });
  }
  if (shared.some(isMinimumTake)) bindings.push({ table: SHARED_LIMITS, id: "take", rent: Number.NaN });
  return bindings;
}

/** The most that all the wells can give in period `t` of the run. Absent where that has no limit or is not known. */
export function wellCapacityAt(gas: Network["gas"], t: number): number | undefined {
  return gas?.wellCapacities?.[t] ?? gas?.wellCapacity;
}
