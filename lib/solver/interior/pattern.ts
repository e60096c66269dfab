import { range } from "../../numbers.js";
import { eliminationOrder } from "./ordering.js";

export type Pattern = ReturnType<typeof factorPattern>;

/**
 * Where the values of a symmetric matrix's factor lie. Entry `k` off its diagonal joins the unknowns `one[k]` and
 * `other[k]`, and no pair comes twice. A panel is a run of the factor's columns that share their rows. It is held as
 * one dense block, row by row, and its own columns are its first rows. Most panels are tiny, so all lists are flat.
 */
export function factorPattern(size: number, one: Int32Array, other: Int32Array) {
  const neighbours = range(size).map((): number[] => []);
  for (let entry = 0; entry < one.length; entry++) {
    neighbours[one[entry]].push(other[entry]);
    neighbours[other[entry]].push(one[entry]);
  }
  const fronts = eliminationOrder(neighbours);
  const [places, panelAt] = [new Int32Array(size), new Int32Array(size)];
  const [firsts, rowStarts, offsets] = range(3).map(() => new Int32Array(fronts.length + 1));
  for (const [panel, { pivots, later }] of fronts.entries()) {
    let place = firsts[panel];
    for (const unknown of pivots) {
      panelAt[place] = panel;
      places[unknown] = place++;
    }
    const height = pivots.length + later.length;
    firsts[panel + 1] = place;
    rowStarts[panel + 1] = rowStarts[panel] + height;
    offsets[panel + 1] = offsets[panel] + height * pivots.length;
  }
  const rows = new Int32Array(rowStarts[fronts.length]);
  for (const [panel, { pivots, later }] of fronts.entries()) {
    let at = rowStarts[panel];
    for (const unknown of pivots) rows[at++] = places[unknown];
    for (const unknown of later) rows[at++] = places[unknown];
    if (later.length > 1) rows.subarray(at - later.length, at).sort();
  }

  const slotOf = (row: number, column: number) => {
    const panel = panelAt[column];
    const width = firsts[panel + 1] - firsts[panel];
    const within = rows.indexOf(row, rowStarts[panel]) - rowStarts[panel];
    return offsets[panel] + within * width + column - firsts[panel];
  };
  return {
    /** Each unknown's place in the order of elimination, and the panel at each place. */
    ...{ places, panelAt },
    /** For each panel: its first place, where its list in `rows` starts, and where its block of values starts. */
    ...{ firsts, rowStarts, offsets, rows },
    /** Where the matrix's own entries lie among the values. */
    diagonalSlots: places.map((place) => slotOf(place, place)),
    entrySlots: one.map((unknown, entry) => {
      const [a, b] = [places[unknown], places[other[entry]]];
      return slotOf(Math.max(a, b), Math.min(a, b));
    }),
    targets: updateTargets(panelAt, firsts, rowStarts, offsets, rows),
  };
}

/**
 * Each panel updates the later panels that its rows reach. For each of those in turn, and each row from the first that
 * reaches it, this lists the slot at which that row's column 0 would lie there.
 */
function updateTargets(
  panelAt: Int32Array,
  firsts: Int32Array,
  rowStarts: Int32Array,
  offsets: Int32Array,
  rows: Int32Array,
): Int32Array {
  const targets: number[] = [];
  for (let panel = 0; panel + 1 < firsts.length; panel++) {
    const end = rowStarts[panel + 1];
    for (let from = rowStarts[panel] + firsts[panel + 1] - firsts[panel]; from < end; ) {
      const target = panelAt[rows[from]];
      const width = firsts[target + 1] - firsts[target];
      for (let i = from, at = rowStarts[target]; i < end; i++) {
        while (rows[at] < rows[i]) at++;
        targets.push(offsets[target] + (at - rowStarts[target]) * width - firsts[target]);
      }
      while (from < end && rows[from] < firsts[target + 1]) from++;
    }
  }
  return new Int32Array(targets);
}
