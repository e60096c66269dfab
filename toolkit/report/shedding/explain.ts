import { changesKey, halfAt } from "../../../lib/case/changes.js";
import { total } from "../../../lib/numbers.js";
import { type BindingOutages, fullLinks } from "../../../lib/report/bottlenecks.js";
import { type Cause, GAS_CAUSES, type Network } from "../../../lib/report/data.js";
import type { Insight } from "../../../lib/report/run-data.js";
import { Schedule } from "../../../lib/report/schedule.js";
import { type Finding, NOISE, summariseShedding } from "../../../lib/report/shedding.js";
import type { RunResult } from "../../../lib/run/result.js";
import { horizonOf, profileAt } from "../../../lib/time/horizon.js";
import type { PowerCase } from "../../../services/eno/case/types.js";
import { bindingOutagesOf } from "../binding-outages.js";
import { holdOn } from "./holds.js";
import { storeAt } from "./stores.js";
import { UnitRun } from "./unit-run.js";

/** What the units' rules and costs add to a result's prices. The rules and costs stay out of the report. */
export function insightInto(result: RunResult, power: PowerCase, network: Network): Insight {
  const schedule = new Schedule(result);
  const horizon = horizonOf(power.contract, { day: 1 });
  const runs = new Map(
    power.units.map((unit) => [unit.id, new UnitRun(schedule, horizon, unit, power, network.gas)]),
  );
  const bindingOutages = bindingOutagesOf(schedule, power);
  const known = new Map<string, Island[]>();
  const islandsIn = (t: number) => {
    const inForce = halfAt(power, t);
    return islandsOf(inForce).map((buses) => ({
      ...{ schedule, power: inForce, written: power, network, buses, bindingOutages },
      runs: [...runs.values()].filter(({ unit }) => buses.has(unit.bus)),
    }));
  };
  const shedding = summariseShedding(schedule, (t) => {
    const key = changesKey(power, t);
    const islands = known.get(key) ?? islandsIn(t);
    known.set(key, islands);
    return islands.flatMap((island) => explainIsland(island, t) ?? []);
  });
  return {
    shedding,
    bindingOutages,
    // Their output, times what one more MWh would earn from the best of those that could give it.
    unitRent(ids, t) {
      const running = ids.flatMap((id) => runs.get(id) ?? []).filter((run) => run.on(t));
      const margins = running.filter((run) => run.spare(t) > NOISE).map((run) => run.margin(t));
      return Math.max(0, ...margins) * total(running.map((run) => run.output(t)));
    },
  };
}

interface Island {
  schedule: Schedule;
  /** With the changes in force. */
  power: PowerCase;
  written: PowerCase;
  network: Network;
  buses: Set<string>;
  runs: UnitRun[];
  bindingOutages: BindingOutages;
}

function islandsOf({ buses, lines, dcLines = [] }: PowerCase): Set<string>[] {
  const islandOf = new Map(buses.map(({ id }) => [id, new Set([id])]));
  for (const { from, to } of [...lines, ...dcLines].filter(({ out }) => !out)) {
    const [small, large] = [from, to]
      .flatMap((bus) => islandOf.get(bus) ?? [])
      .sort((a, b) => a.size - b.size);
    if (small === large) continue;
    for (const bus of small) islandOf.set(bus, large.add(bus));
  }
  return [...new Set(islandOf.values())];
}

/** Causes are named in this order, until the capacity that they hold back would replace all the shed load. */
const ORDER: Cause[][] = [GAS_CAUSES, ["outage"], ["reserve"], ["unit-rules"], ["cost"], ["stored-energy"]];

/**
 * A price above every unit's marginal cost shows that more output at that bus would replace shed load. So
 * whatever holds back the units and stores at such buses is a cause, and the lines are one when power is spare at a cheap bus.
 */
function explainIsland(island: Island, t: number): Finding | undefined {
  const { schedule, power, network, runs } = island;
  const buses = schedule.rows("power/buses", t).filter(({ id = "" }) => island.buses.has(id));
  const shed = total(buses.map((bus) => Number(bus.shed)));
  if (!(shed > NOISE)) return undefined;

  const dearest = Math.max(0, ...runs.filter((run) => run.on(t)).map((run) => run.marginalCost(t)));
  const nearlyShedding = 0.999 * power.sheddingCost;
  const scarce = Math.min(nearlyShedding, Math.max(1.01 * dearest, power.sheddingCost / 10));
  const spare = runs.filter((run) => run.spare(t) > NOISE);
  const stores = (power.storage ?? [])
    .filter(({ bus }) => island.buses.has(bus))
    .map((store) => storeAt(schedule, store, t));
  const wanted = stores.filter(({ price, headroom }) => price >= scarce && headroom > NOISE);
  const dear = wanted.filter(
    ({ cost, price, charge, spare }) => cost >= price && charge <= NOISE && spare > NOISE,
  );
  const drained = wanted.filter((store) => !dear.includes(store));
  const lost = takenOut(island, t);
  const held: { id: string; spare: number; cause: Cause }[] = [
    ...spare
      .filter((run) => run.price(t) >= scarce)
      .map((run) => ({ id: run.unit.id, spare: run.spare(t), cause: holdOn(run, t, shed) })),
    ...lost
      .filter(({ bus }) => schedule.value("power/buses", "price", bus, t) >= scarce)
      .map(({ id, spare }) => ({ id, spare, cause: "outage" as const })),
    ...dear.map(({ id, spare }) => ({ id, spare, cause: "cost" as const })),
    ...drained.map(({ id, headroom }) => ({ id, spare: headroom, cause: "stored-energy" as const })),
  ];

  const causes: Finding["causes"] = new Map();
  let left = shed;
  for (const kinds of ORDER) {
    if (left <= NOISE) break;
    for (const { id, spare, cause } of held.filter(({ cause }) => kinds.includes(cause))) {
      causes.set(cause, [...(causes.get(cause) ?? []), id]);
      left -= spare;
    }
  }
  const unused = [
    ...spare.map((run) => ({ bus: run.unit.bus, spare: run.spare(t) })),
    ...curtailed(island, t),
    // A drained store's energy is spoken for, but the power that it draws is not lacking.
    ...stores.map((store) => ({
      bus: store.bus,
      spare: drained.includes(store) ? store.charge : store.spare,
    })),
  ];
  if (shed > total([...unused, ...lost].map(({ spare }) => spare)) + NOISE) causes.set("capacity", []);
  const cheap = causes.size > 0 ? Math.max(scarce, power.sheddingCost / 2) : nearlyShedding;
  if (
    unused.some(({ bus, spare }) => spare > NOISE && schedule.value("power/buses", "price", bus, t) < cheap)
  ) {
    const lines = fullLinks(schedule, { power: network.power }, t).filter(({ rent }) => rent > NOISE);
    causes.set(
      "lines",
      [...lines.sort((a, b) => b.rent - a.rent), ...island.bindingOutages(t)].map(({ id }) => id),
    );
  }
  return { shed, causes };
}

/** The MW that outages and deratings take from the island: from its sources, and over lines to other islands. */
function takenOut({ schedule, power, written, buses, runs }: Island, t: number) {
  const { day, period } = schedule.moment(t);
  const horizon = horizonOf(power.contract, { day });
  const lost = [
    ...runs.map((run) => ({ ...run.unit, spare: run.unit.maxOutput - run.at(t).maxOutput })),
    ...power.renewables.map((farm, i) => ({
      ...farm,
      spare: (written.renewables[i].capacity - farm.capacity) * profileAt(horizon, farm.profile, period - 1),
    })),
    ...(power.storage ?? []).map((store, i) => ({
      ...store,
      spare: (written.storage?.[i].maxDischarge ?? 0) - store.maxDischarge,
    })),
    ...power.lines.flatMap(({ id, from, to }, i) => {
      const [bus, spare] = [buses.has(from) ? from : to, written.lines[i].limit];
      return buses.has(from) === buses.has(to) ? [] : { id: `line ${id}`, bus, spare };
    }),
    ...(written.dcLines ?? []).flatMap(({ id, from, to, minFlow, maxFlow }) => {
      const [bus, spare] = buses.has(from) ? [from, -minFlow] : [to, maxFlow];
      return buses.has(from) === buses.has(to) ? [] : { id: `DC line ${id}`, bus, spare };
    }),
  ];
  return lost.filter(({ bus, spare }) => buses.has(bus) && spare > NOISE);
}

function curtailed({ schedule, power, buses }: Island, t: number): { bus: string; spare: number }[] {
  const { day, period } = schedule.moment(t);
  const horizon = horizonOf(power.contract, { day });
  return power.renewables
    .filter(({ bus }) => buses.has(bus))
    .map(({ id, bus, capacity, profile }) => {
      const forecast = capacity * profileAt(horizon, profile, period - 1);
      return { bus, spare: forecast - schedule.value("power/renewables", "output", id, t) };
    });
}
