import type { CouplingUnit } from "../../lib/case/types.js";
import { range, total } from "../../lib/numbers.js";
import { ASSURED_GAS, GAS_PRICE } from "./fleet.js";
import { linepacksOf, randomStores } from "./held-gas.js";
import { distancesFrom, type Edge, randomMesh } from "./mesh.js";
import { demandShape, wellShape } from "./profiles.js";
import { Random } from "./random.js";

/** Bar. */
const [MIN_PRESSURE, MAX_PRESSURE] = [40, 70];

/** What a network may have beyond steady flow. None of it changes the rest of the case. */
export interface GasAdditions {
  linepack?: boolean;
  /** By default 0. */
  gasStores?: number;
  wellProfiles?: boolean;
}

const nodeId = (node: number) => `N${node + 1}`;

/**
 * The network is sized backwards from one exact flow: the peak firm load and the units' assured gas, with
 * pressure falling from the wells' maximum to just over the minimum at the farthest node. So it carries
 * that much, and not much more.
 */
export function randomGasTables(
  random: Random,
  units: CouplingUnit[],
  nodes: number,
  periods: number,
  { linepack, gasStores = 0, wellProfiles, seed = 1 }: GasAdditions & { seed?: number } = {},
) {
  const boosters = nodes < 6 ? 0 : Math.ceil(nodes / 30);
  const size = nodes - boosters;
  const mesh = randomMesh(random, size, Math.ceil(0.15 * size));
  const places = random.shuffled(range(size));
  const wells = places.slice(0, size < 5 ? 1 : 1 + Math.ceil(size / 30));
  const towns = places.slice(wells.length);
  const unitNodes = units.map(() => random.pick(towns));

  const firmEach = (1.2 * total(units.map(({ maxGas }) => maxGas))) / towns.length;
  const firm = range(size).map((node) => (wells.includes(node) ? 0 : firmEach * random.between(0.3, 1.7)));
  const withdrawals = [...firm];
  for (const [i, node] of unitNodes.entries()) withdrawals[node] += ASSURED_GAS * units[i].maxGas;
  const { pipes, supplies } = sizePipes(mesh, wells, withdrawals);

  const busiest = pipes.toSorted((a, b) => b.flow - a.flow).slice(0, Math.ceil(pipes.length / 2));
  const chosen = random.shuffled(busiest);
  const boosted = chosen.slice(0, boosters);
  const capped = chosen.slice(boosters, boosters + Math.ceil(size / 25));
  const homes = demandShape(random, periods, 0.33, 0.38);

  const peakFlow = total(withdrawals);
  const linepacks = linepack && linepacksOf(pipes, peakFlow, (MIN_PRESSURE + MAX_PRESSURE) / 2);
  // Each addition draws from a stream of its own, which leaves the other draws as they are.
  const [forStores, forWells] = [1, 2].map((stream) => new Random(seed ^ (stream << 24)));
  const wellShapes = wellProfiles ? wells.map(() => wellShape(forWells, periods)) : [];
  return {
    "gas/nodes": range(nodes).map((node) => ({
      id: nodeId(node),
      pressure_min: MIN_PRESSURE,
      pressure_max: MAX_PRESSURE,
    })),
    // A boosted pipe ends at a node of its own, from which the compressor leads on.
    "gas/pipes": pipes.map((pipe, p) => ({
      id: `P${p + 1}`,
      from: nodeId(pipe.from),
      to: nodeId(boosted.includes(pipe) ? size + boosted.indexOf(pipe) : pipe.to),
      weymouth: pipe.weymouth,
      flow_max: capped.includes(pipe) ? 1.05 * pipe.flow : undefined,
      ...(linepacks && { linepack: linepacks[p] }),
    })),
    "gas/compressors": boosted.map((pipe, c) => ({
      id: `C${c + 1}`,
      from: nodeId(size + c),
      to: nodeId(pipe.to),
      ratio_min: 1,
      ratio_max: 1.2,
      fuel_fraction: 0.005,
    })),
    "gas/wells": wells.map((node, w) => ({
      id: `S${w + 1}`,
      node: nodeId(node),
      min: 0,
      max: 1.3 * supplies[node] + firmEach,
      cost: Math.round(GAS_PRICE * random.between(0.5, 0.9)),
      ...(wellProfiles && { profile: `well_${w + 1}` }),
    })),
    "gas/storage": randomStores(forStores, gasStores, towns.map(nodeId), peakFlow),
    "gas/loads": towns
      .toSorted((a, b) => a - b)
      .map((node) => ({
        id: `R${node + 1}`,
        node: nodeId(node),
        demand: firm[node],
        profile: "homes",
        price: 250,
      })),
    "gas/offtakes": units.map(({ id }, i) => ({ id, node: nodeId(unitNodes[i]), credit_rank: 0.5 })),
    "gas/profiles": homes.map((value, t) => ({
      period: t + 1,
      homes: value,
      ...Object.fromEntries(wellShapes.map((shape, w) => [`well_${w + 1}`, shape[t]])),
    })),
  };
}

/** From the farthest node inwards, each node draws what it needs through the pipes that lead down to it. */
function sizePipes(mesh: Edge[], wells: number[], withdrawals: number[]) {
  const distances = distancesFrom(wells, withdrawals.length, mesh);
  const gradient = (MAX_PRESSURE ** 2 - (MIN_PRESSURE + 2) ** 2) / Math.max(...distances);
  const pipes = mesh.map(({ from, to, length }) => {
    const [high, low] = distances[from] <= distances[to] ? [from, to] : [to, from];
    const drop = gradient * (distances[low] - distances[high]);
    return { from: high, to: low, length, drop, flow: 0, weymouth: 0 };
  });
  const supplies = [...withdrawals];
  for (const node of range(distances.length).sort((a, b) => distances[b] - distances[a])) {
    const feeds = pipes.filter(({ to }) => to === node);
    const ease = total(feeds.map(({ drop, length }) => Math.sqrt(drop / length)));
    // Only a pipe between two wells has no drop. It gets the bore that would carry a mean withdrawal.
    const bore =
      ease > 0 ? supplies[node] / ease : total(withdrawals) / withdrawals.length / Math.sqrt(gradient);
    for (const pipe of feeds) {
      pipe.weymouth = bore / Math.sqrt(pipe.length);
      pipe.flow = pipe.weymouth * Math.sqrt(pipe.drop);
      supplies[pipe.from] += pipe.flow;
    }
  }
  return { pipes, supplies };
}
