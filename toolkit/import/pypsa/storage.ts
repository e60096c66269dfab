import { clamp } from "../../../lib/numbers.js";
import { STORAGE_UNITS, STORES } from "./attributes.js";
import { combine, highest, lowest, type Series, varies } from "./item.js";
import type { Network } from "./network.js";

/** What PyPSA says of a level, in MWh above the least. `solved` is NaN in a network that has no result. */
interface Levels {
  capacity: number;
  initial: number;
  cyclic: boolean;
  solved: Series;
}

export function addStorageUnits(network: Network): void {
  for (const unit of network.components("storage_units", STORAGE_UNITS)) {
    const {
      name: id,
      bus,
      max_hours,
      state_of_charge_initial: initial,
      cyclic_state_of_charge: cyclic,
    } = unit.values;
    const power = network.finite(network.capacity("storage_units", "p", unit), id);
    if (power === 0) {
      network.notes.ignored("Storage with no capacity.", id);
      continue;
    }
    const [rates, cost] = (["inflow", "marginal_cost"] as const).map((attribute) => {
      if (lowest(unit.over(attribute)) < 0) network.leftOut(`a storage unit's negative ${attribute}`, id);
      return unit.over(attribute).map((value) => Math.max(0, value));
    });
    const [inflow, profile] = network.sizeAndProfile(`inflow_${id}`, rates);
    const stored = unit.over("efficiency_store");
    network.add("storage", unit, {
      id,
      bus,
      ...levelsOf(network, id, {
        capacity: power * max_hours,
        initial,
        cyclic,
        solved: unit.over("state_of_charge"),
      }),
      // An efficiency of 0 is how PyPSA's models write a reservoir with no pump.
      charge_max: combine([unit.over("p_min_pu"), stored], (share, kept) =>
        kept > 0 ? Math.abs(share) * power : 0,
      ),
      discharge_max: unit.over("p_max_pu").map((share) => share * power),
      charge_efficiency: network.mean(stored, "efficiency_store", id) || 1,
      discharge_efficiency: network.mean(unit.over("efficiency_dispatch"), "efficiency_dispatch", id),
      inflow: inflow || undefined,
      profile,
      cost,
    });
  }
}

/** A store has no losses and no limit on its power. The links to its bus have those. */
export function addStores(network: Network): void {
  const stores = network.components("stores", STORES);
  const prefix = network.prefixFor("storage", "store", stores);
  for (const store of stores) {
    const { name, bus, e_initial, e_cyclic: cyclic } = store.values;
    const id = prefix + name;
    const size = network.finite(
      network.capacity("stores", "e", store),
      id,
      network.snapshots.ofPeriod.length,
    );
    if (size === 0) {
      network.notes.ignored("Storage with no capacity.", id);
      continue;
    }
    const [min, max] = [store.over("e_min_pu"), store.over("e_max_pu")];
    if (varies(min) || varies(max))
      network.notes.warn("A store's limits cannot change over time here, so the widest hold.", id);
    const [floor, ceiling] = [lowest(min) * size, highest(max) * size];
    if (floor > ceiling)
      store.refuse(
        ["e_min_pu", "e_max_pu"],
        "e_min_pu is above e_max_pu.",
        "Lower the one, or raise the other.",
      );
    if (floor !== 0) network.notes.assumed("A store's level counts from its e_min_pu.", id);
    const solved = store.over("e").map((level) => level - floor);
    network.add("storage", store, {
      id,
      bus,
      ...levelsOf(network, id, { capacity: ceiling - floor, initial: e_initial - floor, cyclic, solved }),
    });
  }
}

/** PyPSA chooses the level of a cycle, which a case must state. Any other store may end empty. */
function levelsOf({ notes, snapshots }: Network, id: string, { capacity, initial, cyclic, solved }: Levels) {
  if (!cyclic) {
    if (initial < 0 || initial > capacity)
      notes.warn("An initial level outside a store's limits is brought within them.", id);
    if (snapshots.ofPeriod.length >= 2 * snapshots.calendar.periodsPerDay)
      notes.warn(
        "These stores may end each day empty. Use --look-ahead, or raise their final in storage.csv.",
        id,
      );
    return { capacity, initial: clamp(initial, 0, capacity), final: 0 };
  }
  const last = solved[solved.length - 1];
  const [level, words] = Number.isNaN(last)
    ? [capacity / 2, "half full"]
    : [clamp(last, 0, capacity), "at the level that PyPSA found"];
  notes.warn(
    `Cyclic storage starts ${words}, and ends each day with at least as much. PyPSA chooses that level.`,
    id,
  );
  return { capacity, initial: level, final: level };
}
