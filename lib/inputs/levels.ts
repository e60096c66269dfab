import type { Carried } from "../case/carried.js";

type Stores = { id: string; capacity: number }[] | undefined;

/** A store whose capacity was cut since the day before starts with no more than it can now hold. */
export function withinCapacity(carried: Carried, before: Stores, now: Stores): Carried {
  if (!carried.storage) return carried;
  const capacityIn = (stores: Stores, id: string) =>
    stores?.find((store) => store.id === id)?.capacity ?? Infinity;
  const storage = carried.storage.map(([id, level]): [string, number] => {
    const capacity = capacityIn(now, id);
    return [id, capacity < capacityIn(before, id) ? Math.min(level, capacity) : level];
  });
  return { ...carried, storage };
}
