import { compareIds } from "../tables/names.js";

/** The fields that an object had in case format 1, in their order, by the name of the field that holds it. */
export type ReleasedFields = ReadonlyMap<string, readonly string[]>;

/**
 * A copy of plain case data whose JSON depends only on what the data says. Each object has its released fields
 * first, and then any others by name. One of those others is left out where it is undefined or an empty list.
 */
export function canonical(value: unknown, released: ReleasedFields = new Map(), name = ""): unknown {
  if (typeof value !== "object" || value === null) return value;
  // A list of numbers stays the same object, so that a profile shared by many rows is still known as one.
  if (Array.isArray(value))
    return typeof value[0] === "number" ? value : value.map((item) => canonical(item, released, name));
  if (value instanceof Map || value instanceof Set) return canonical([...value], released, name);
  const fields = value as Record<string, unknown>;
  const first = released.get(name) ?? [];
  const added = Object.keys(fields).filter((key) => !first.includes(key) && isStated(fields[key]));
  return Object.fromEntries(
    [...first, ...added.sort()].map((key) => [key, canonical(fields[key], released, key)]),
  );
}

export function isStated(value: unknown): boolean {
  return value !== undefined && !(Array.isArray(value) && value.length === 0);
}

/** Sorts a list of things with ids, and leaves any other value as it is. */
export function inIdOrder<T>(value: T): T {
  const sortable = Array.isArray(value) && value.every((item) => typeof item?.id === "string");
  return sortable ? (value.toSorted((a, b) => compareIds(a.id, b.id)) as T) : value;
}
