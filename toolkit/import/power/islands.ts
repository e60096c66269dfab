import type { Cell, DraftHalf } from "../draft.js";
import type { Notes } from "../notes.js";

/** The cost of shedding a stranded load would otherwise swamp the answer without a word. */
export function warnOfDeadIslands(half: DraftHalf, notes: Notes): void {
  const neighbours = new Map<Cell, Cell[]>(half.rows("buses").map(({ cells }) => [cells.id, []]));
  for (const { cells } of [...half.rows("lines"), ...half.rows("dc_lines")]) {
    neighbours.get(cells.from)?.push(cells.to);
    neighbours.get(cells.to)?.push(cells.from);
  }
  const supplied = new Set([...half.rows("units"), ...half.rows("renewables")].map(({ cells }) => cells.bus));
  for (const bus of supplied) {
    for (const neighbour of neighbours.get(bus) ?? []) supplied.add(neighbour);
  }
  for (const { cells } of half.rows("loads").filter(({ cells }) => !supplied.has(cells.bus))) {
    notes.warn("No line in service ties these loads to a generator.", String(cells.id));
  }
}
