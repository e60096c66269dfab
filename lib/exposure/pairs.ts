import { range } from "../numbers.js";

/** Every two of so many units, once. */
export function pairsOf(count: number): [number, number][] {
  return range(count).flatMap((second) => range(second).map((first): [number, number] => [first, second]));
}

/** For each of `pairsOf(count)`: 1 where a chain of these groups joins the two, and otherwise 0. */
export function joinedPairs(count: number, groups: number[][]): number[] {
  let labels = range(count);
  for (const group of groups) {
    const merged = group.map((unit) => labels[unit]);
    labels = labels.map((label) => (merged.includes(label) ? merged[0] : label));
  }
  return pairsOf(count).map(([first, second]) => Number(labels[first] === labels[second]));
}
