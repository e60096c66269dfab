/** What a day starts from when its inputs differ from those of the day before. Components are matched by id. */
import type { PowerCase, UnitState } from "../../services/eno/case/types.js";

/** `values` has one entry for each of `before`. Anything new in `now` gets `first`. */
export function byId<Part extends { id: string }, Value>(
  values: Value[],
  before: Part[],
  now: Part[],
  first: (part: Part) => Value,
  adjust: (value: Value, old: Part, part: Part) => Value = (value) => value,
): Value[] {
  const places = new Map(before.map(({ id }, i) => [id, i]));
  return now.map((part) => {
    const i = places.get(part.id);
    return i === undefined ? first(part) : adjust(values[i], before[i], part);
  });
}

type Store = { id: string; capacity: number; initial: number };

export function levelsAfterChange(levels: number[], before: Store[] = [], now: Store[] = []): number[] {
  return byId(
    levels,
    before,
    now,
    ({ initial }) => initial,
    (level, old, { capacity }) => (capacity < old.capacity ? Math.min(level, capacity) : level),
  );
}

export function statesAfterChange(states: UnitState[], before: PowerCase, now: PowerCase): UnitState[] {
  return byId(
    states,
    before.units,
    now.units,
    ({ initial }) => initial,
    ({ hours, output }, old, unit) => {
      if (hours <= 0 || output === undefined) return { hours, output };
      if (unit.maxOutput < old.maxOutput && output > unit.maxOutput) return { hours, output: unit.maxOutput };
      if (unit.minOutput > old.minOutput && output < unit.minOutput) return { hours, output: unit.minOutput };
      return { hours, output };
    },
  );
}
