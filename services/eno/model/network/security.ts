import { SolveError } from "../../../../lib/errors.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { firstFew } from "../../../../lib/words.js";
import type { Line, PowerCase } from "../../case/types.js";
import { outageFactorsOf } from "./outage-factors.js";
import type { Grid, GridNetwork, Guard, Network } from "./types.js";

/** MW. A row is broken by more than the first, and binds within the second. */
const NOISE = 1e-6;
const NOTICEABLE = 1e-4;
/** Rows for one period in one round. Those that are broken most tend to mend the rest. */
const MOST_AT_ONCE = 5;

/** A line, and the outage that loads it most. Both are places among the lines in service. */
interface Pair {
  line: number;
  lost: number;
  factor: number;
  /** The size of its flow after that outage, and its emergency limit. */
  flow: number;
  limit: number;
}

/** The outages of one grid. `lines` are those in service, in the order of the grid's branches. */
class Outages {
  readonly skipped: string[] = [];
  private readonly lost: number[] = [];
  /** Each line that has an emergency limit, with its factor for each of `lost`, and those from the largest down. */
  private readonly watched: { line: number; limit: number; factors: Float64Array; order: number[] }[];

  constructor(
    grid: Grid,
    readonly lines: Line[],
    contingencies: PowerCase["contingencies"],
  ) {
    const listed = new Set((contingencies?.length ? contingencies : lines).map(({ id }) => id));
    this.watched = lines.flatMap(({ limit, emergencyLimit = limit }, line) =>
      emergencyLimit < Infinity
        ? { line, limit: emergencyLimit, factors: new Float64Array(listed.size), order: [] }
        : [],
    );
    const factorsOf = outageFactorsOf(grid);
    for (const [lost, { id }] of lines.entries()) {
      if (!listed.has(id)) continue;
      const shares = factorsOf(lost);
      if (shares === "cancel") {
        throw new SolveError(
          `Without line ${id} the grid has no power flow, as reactances cancel. Correct them, or list the other outages in power/contingencies.csv.`,
        );
      }
      if (shares === "splits") this.skipped.push(id);
      else {
        for (const { line, factors } of this.watched) factors[this.lost.length] = shares[line];
        this.lost.push(lost);
      }
    }
    for (const each of this.watched) {
      const { factors } = each;
      each.order = [...this.lost.keys()].sort((a, b) => Math.abs(factors[b]) - Math.abs(factors[a]));
    }
  }

  /** The lines that some outage loads past the fraction `loading` of their emergency limits. */
  loadedPast(flows: number[], loading: number): Pair[] {
    const lostFlows = Float64Array.from(this.lost, (lost) => flows[lost]);
    const largest = lostFlows.reduce((most, flow) => Math.max(most, Math.abs(flow)), 0);
    const pairs: Pair[] = [];
    for (const { line, limit, factors, order } of this.watched) {
      const before = flows[line];
      let flow = loading * limit + NOISE;
      let worst = -1;
      for (const outage of order) {
        if (Math.abs(before) + Math.abs(factors[outage]) * largest <= flow) break;
        const after = Math.abs(before + factors[outage] * lostFlows[outage]);
        if (after > flow) {
          flow = after;
          worst = outage;
        }
      }
      if (worst >= 0) pairs.push({ line, lost: this.lost[worst], factor: factors[worst], flow, limit });
    }
    return pairs;
  }
}

/** N-1 security against the listed outages, or else against all. */
export function guardAgainst(contingencies: PowerCase["contingencies"]): Guard {
  return (grid, lines) => {
    const outages = new Outages(grid, lines, contingencies);
    return (network) => secured(network, outages);
  };
}

/** `|flow_k + LODF_kl · flow_l| ≤ emergency_limit_k`, with a row for a pair only once a solution loads it. */
function secured(network: GridNetwork, outages: Outages): Network {
  const { lines, skipped } = outages;
  const held = new Set<number>();
  const keyOf = ({ line, lost }: Pair) => line * lines.length + lost;

  function refine(solution: Solution, loading: number): boolean {
    const pairs = outages
      .loadedPast(network.flows(solution), loading)
      .filter((pair) => !held.has(keyOf(pair)))
      .sort((a, b) => b.flow - b.limit - (a.flow - a.limit))
      .slice(0, MOST_AT_ONCE);
    for (const pair of pairs) {
      held.add(keyOf(pair));
      network.limitSum(
        [
          [pair.line, 1],
          [pair.lost, pair.factor],
        ],
        pair.limit,
      );
    }
    // These rows often imply the limits of the intact grid, so those wait until no outage breaks one.
    return pairs.some(({ flow, limit }) => flow > limit + NOISE) || network.refine(solution, loading);
  }

  function binding(solution: Solution) {
    const flows = network.flows(solution);
    return (
      outages
        .loadedPast(flows, 0.999)
        // A line that is full as it is owes nothing to an outage.
        .filter(
          ({ line, flow, limit }) =>
            flow > limit - NOTICEABLE && Math.abs(flows[line]) < lines[line].limit - NOTICEABLE,
        )
        .map(({ line, lost, limit }) => ({ id: lines[line].id, lost: lines[lost].id, limit }))
    );
  }

  return { ...network, refine, security: { skipped, binding } };
}

/** Says which outages these periods are not guarded against, and which bind. */
export function securityNotes(networks: Network[], solution: Solution): string[] {
  const periods = networks.flatMap(({ security }) => security ?? []);
  const skipped = new Set(periods.flatMap(({ skipped }) => skipped));
  const pairs = periods.flatMap(({ binding }) => binding(solution));
  const named = new Set(pairs.map(({ id, lost }) => `line ${id} if line ${lost} is lost`));
  return [
    ...(skipped.size > 0
      ? [`N-1 skips the lines whose loss would split an island: ${firstFew([...skipped], ", ")}.`]
      : []),
    ...(named.size > 0 ? [`These emergency limits bind: ${firstFew([...named], "; ")}.`] : []),
  ];
}
