import type { Line } from "../../../services/eno/case/types.js";

/** Stands for a reactance of 0, so that such lines share a change of flow as equal lines do. */
const TIE = 1e-13;

/** Lines by their places, each with 1 where it is walked from `from` to `to`, and -1 the other way. */
type Walk = Map<number, number>;

/**
 * Kirchhoff's loop equations. `[k][l]` is the flow that a unit of angle, inserted in line `l`, drives through line
 * `k`. A line that is in no loop has no row. The loss of `l` is the insertion that stops its flow, so it adds
 * `-flow_l · [k][l] / [l][l]` to line `k`.
 */
export function loopResponses(lines: Line[]): (Float64Array | undefined)[] {
  const loops = loopsOf(lines);
  const count = loops.length;
  const loopsAt = lines.map((): [loop: number, sign: number][] => []);
  for (const [loop, walk] of loops.entries())
    for (const [line, sign] of walk) loopsAt[line].push([loop, sign]);
  // Each row has the reactance that its loop shares with every loop, and then its sign on every line.
  const rows = loops.map((walk) => {
    const row = new Float64Array(count + lines.length);
    for (const [line, sign] of walk) {
      for (const [other, its] of loopsAt[line]) row[other] += sign * its * (lines[line].reactance || TIE);
      row[count + line] = sign;
    }
    return row;
  });
  reduce(rows);
  return loopsAt.map((own) => {
    if (own.length === 0) return undefined;
    const response = new Float64Array(lines.length);
    for (const [loop, sign] of own) addMultiple(response, sign, rows[loop].subarray(count));
    return response;
  });
}

/** One loop for each line outside a spanning tree. Loops of lines with no reactance hold no other line, and come first. */
function loopsOf(lines: Line[]): Walk[] {
  const ends = new Map<string, { line: number; sign: number; far: string }[]>();
  for (const [line, { from, to }] of lines.entries()) {
    ends.set(from, [...(ends.get(from) ?? []), { line, sign: 1, far: to }]);
    ends.set(to, [...(ends.get(to) ?? []), { line, sign: -1, far: from }]);
  }
  const paths = new Map<string, Walk>();
  const tree = new Set<number>();
  const grow = (bus: string, queue: string[], tiesOnly: boolean) => {
    for (const { line, sign, far } of ends.get(bus) ?? []) {
      if (paths.has(far) || (tiesOnly && lines[line].reactance !== 0)) continue;
      paths.set(far, new Map(paths.get(bus)).set(line, sign));
      tree.add(line);
      queue.push(far);
      grow(far, queue, true);
    }
  };
  for (const root of ends.keys()) {
    if (paths.has(root)) continue;
    paths.set(root, new Map());
    const queue = [root];
    grow(root, queue, true);
    for (const bus of queue) grow(bus, queue, false);
  }
  const closing = [...lines.keys()].filter((line) => !tree.has(line));
  return closing
    .sort((a, b) => Math.abs(lines[a].reactance) - Math.abs(lines[b].reactance))
    .map((line) => {
      const walk = new Map(paths.get(lines[line].from)).set(line, 1);
      for (const [back, sign] of paths.get(lines[line].to) ?? [])
        if (!walk.delete(back)) walk.set(back, -sign);
      return walk;
    });
}

/** Gauss-Jordan elimination of the square on the left. Rows swap only for a pivot that is far larger. */
function reduce(rows: Float64Array[]): void {
  for (const column of rows.keys()) {
    for (let other = column + 1; other < rows.length; other++) {
      if (Math.abs(rows[other][column]) > 10 * Math.abs(rows[column][column]))
        [rows[column], rows[other]] = [rows[other], rows[column]];
    }
    const pivot = rows[column][column];
    rows[column] = rows[column].map((value) => value / pivot);
    for (const [other, row] of rows.entries()) {
      if (other !== column && row[column] !== 0) addMultiple(row, -row[column], rows[column]);
    }
  }
}

function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let place = 0; place < target.length; place++) target[place] += factor * source[place];
}
