import { Model } from "../../../../lib/solver/model.js";
import { solve } from "../../../../lib/solver/solver.js";
import { addNetworkByAngles } from "./by-angles.js";
import { withIslands } from "./grid.js";
import { PowerFlow } from "./power-flow.js";
import type { Branch, Grid } from "./types.js";

/** Where less of a transfer between a line's ends goes round it, dividing by that share loses too many digits. */
const LEAST_DETOUR = 1e-3;

/** The flow that injections add to each branch. */
type Spread = (injections: number[]) => number[];

/**
 * Gives the line outage distribution factors of a lost line: the share of its flow that each branch takes over, and
 * -1 for itself. An outage has none if it `splits` an island, or leaves reactances that `cancel`.
 */
export function outageFactorsOf(grid: Grid): (lost: number) => number[] | "splits" | "cancel" {
  const buses = grid.referenceOf;
  const branches = grid.branches.map(({ from, to, reactance }) => ({
    from,
    to,
    reactance,
    limit: Infinity,
    shift: 0,
  }));
  const intact = spreadOver(buses, branches);
  return (lost) => {
    const { from, to } = branches[lost];
    const transfer = buses.map((_, bus) => Number(bus === from) - Number(bus === to));
    const shares = intact?.(transfer);
    const detour = shares ? 1 - shares[lost] : 0;
    if (shares && Math.abs(detour) > LEAST_DETOUR)
      return shares.map((share) => share / detour).with(lost, -1);

    const left = withIslands(buses, branches.toSpliced(lost, 1));
    if (left.referenceOf[from] !== left.referenceOf[to]) return "splits";
    const taken = spreadOver(buses, left.branches)?.(transfer) ?? flowsByAngles(left, transfer);
    return taken?.toSpliced(lost, 0, -1) ?? "cancel";
  };
}

/**
 * Buses that are tied by lines with no reactance act as one. The ties then balance each of them, and share that as
 * lines of equal reactance would. It is `undefined` where elimination meets reactances that cancel.
 */
function spreadOver(buses: unknown[], branches: Branch[]): Spread | undefined {
  const ties = branches.filter(({ reactance }) => reactance === 0).map((tie) => ({ ...tie, reactance: 1 }));
  const others = branches.filter(({ reactance }) => reactance !== 0);
  const tied = withIslands(buses, ties);
  const merged = others.map((line) => ({
    ...line,
    from: tied.referenceOf[line.from],
    to: tied.referenceOf[line.to],
  }));
  const [within, between] = [PowerFlow.of(tied), PowerFlow.of(withIslands(buses, merged))];
  if (!within || !between) return undefined;
  if (ties.length === 0) return (injections) => between.flows(injections);
  return (injections) => {
    const gathered = injections.map(() => 0);
    for (const [bus, injection] of injections.entries()) gathered[tied.referenceOf[bus]] += injection;
    const flows = between.flows(gathered);
    const unbalanced = [...injections];
    for (const [line, { from, to }] of others.entries()) {
      unbalanced[from] -= flows[line];
      unbalanced[to] += flows[line];
    }
    const tieFlows = within.flows(unbalanced);
    let [tie, other] = [0, 0];
    return branches.map(({ reactance }) => (reactance === 0 ? tieFlows[tie++] : flows[other++]));
  };
}

function flowsByAngles(grid: Grid, injections: number[]): number[] | undefined {
  const model = new Model();
  const network = addNetworkByAngles(model, grid, injections);
  const solution = solve(model);
  return solution && network.flows(solution);
}
