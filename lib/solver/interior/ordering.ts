import { range } from "../../numbers.js";

/** Unknowns that are eliminated together, and the later ones that this ties to each other. */
export interface Front {
  pivots: number[];
  later: number[];
}

/**
 * An order of elimination that keeps a symmetric matrix's factor sparse: approximate minimum degree (Amestoy, Davis
 * and Duff). `neighbours` lists each unknown's entries off the diagonal, and is used up.
 */
export function eliminationOrder(neighbours: number[][]): Front[] {
  const size = neighbours.length;
  /** Unknowns with the same ties act as one, for which the first stands. The others' groups are empty. */
  const groups = range(size).map((unknown) => [unknown]);
  const weights = new Int32Array(size).fill(1);
  /** An eliminated unknown leaves a clique, until a later clique covers it. */
  const cliques: (number[] | undefined)[] = new Array(size).fill(undefined);
  const cliquesOf = range(size).map((): number[] => []);
  const [cliqueWeights, outside] = [new Int32Array(size), new Int32Array(size)];
  const seen = new Int32Array(size).fill(-1);
  const degrees = Int32Array.from(neighbours, ({ length }) => length);
  const byDegree: number[][] = [];
  let least = 0;
  const file = (unknown: number) => {
    const degree = degrees[unknown];
    while (byDegree.length <= degree) byDegree.push([]);
    byDegree[degree].push(unknown);
    least = Math.min(least, degree);
  };
  for (let unknown = size - 1; unknown >= 0; unknown--) file(unknown);

  /** Joins the pivot's neighbours and cliques into one clique. */
  function gather(pivot: number): number[] {
    const clique: number[] = [];
    seen[pivot] = pivot;
    for (const members of [neighbours[pivot], ...cliquesOf[pivot].map((each) => cliques[each] ?? [])]) {
      for (const member of members) {
        if (weights[member] === 0 || seen[member] === pivot) continue;
        seen[member] = pivot;
        clique.push(member);
        cliqueWeights[pivot] += weights[member];
      }
    }
    for (const each of cliquesOf[pivot]) cliques[each] = undefined;
    return clique;
  }

  /** Weighs what each older clique has outside the pivot's. */
  function weighOutside(pivot: number, clique: number[]): void {
    for (const member of clique) {
      for (const each of cliquesOf[member]) {
        if (seen[each] !== pivot) outside[each] = cliqueWeights[each];
        seen[each] = pivot;
        outside[each] -= weights[member];
      }
    }
  }

  /** Drops the ties that the pivot's clique covers, and gives the weight of the rest. */
  function prune(member: number, pivot: number): number {
    const kept = cliquesOf[member].filter((each) => cliques[each] && outside[each] > 0);
    neighbours[member] = neighbours[member].filter((each) => weights[each] > 0 && seen[each] !== pivot);
    let weight = 0;
    for (const each of kept) weight += outside[each];
    for (const each of neighbours[member]) weight += weights[each];
    kept.push(pivot);
    cliquesOf[member] = kept;
    return weight;
  }

  function merge(member: number, into: number): void {
    groups[into].push(...groups[member]);
    weights[into] += weights[member];
    [groups[member], weights[member]] = [[], 0];
  }

  const fronts: Front[] = [];
  while (least < byDegree.length) {
    const pivot = byDegree[least].pop();
    if (pivot === undefined) least++;
    if (pivot === undefined || weights[pivot] === 0 || degrees[pivot] !== least) continue;
    const clique = gather(pivot);
    weighOutside(pivot, clique);
    const alike = new Map<string, number>();
    for (const member of clique) {
      degrees[member] = prune(member, pivot);
      if (degrees[member] === 0) {
        cliqueWeights[pivot] -= weights[member];
        merge(member, pivot);
      } else if (neighbours[member].length === 0) {
        const ties = cliquesOf[member].join();
        const twin = alike.get(ties);
        if (twin === undefined) alike.set(ties, member);
        else merge(member, twin);
      }
    }
    weights[pivot] = 0;
    const left = clique.filter((member) => weights[member] > 0);
    const later: number[] = [];
    for (const member of left) {
      degrees[member] += cliqueWeights[pivot] - weights[member];
      file(member);
      for (const each of groups[member]) later.push(each);
    }
    cliques[pivot] = left;
    fronts.push({ pivots: groups[pivot], later });
  }
  return fronts;
}
