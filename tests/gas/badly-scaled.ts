import { range } from "../../lib/numbers.js";
import { Random } from "../../toolkit/generate/random.js";
import { link, load, network, node, well } from "./networks.js";

/** A meshed network whose pipe constants span seven orders of magnitude, with valves and stations. */
export function badlyScaledNetwork(seed: number) {
  const random = new Random(seed);
  const size = random.whole(6, 40);
  const anywhere = () => `n${random.whole(0, size - 1)}`;
  const fixed = random.pick([0, 0, 0, random.between(1, 700)]);
  const gas = network(
    {
      nodes: range(size).map((n) => node(`n${n}`, random.pick([1, 2, 20]), random.pick([70, 85]))),
      wells: [well("n0", 1000), { ...well(anywhere(), fixed || 300, 2, fixed), id: "W1" }],
      loads: range(random.whole(1, 4)).map((n) => ({
        ...load(anywhere(), 10 ** random.between(-2, 2.5)),
        id: `L${n}`,
      })),
    },
    range(random.whole(0, 3)).map(() => [anywhere(), 10 ** random.between(0, 2.5)]),
  );
  for (const n of range(Math.floor(1.25 * size)).slice(1)) {
    const to = n < size ? n : random.whole(1, size - 1);
    const ends = {
      ...link(`n${Math.max(0, to - random.whole(1, n < size ? 3 : size))}`, `n${to}`),
      id: `e${n}`,
    };
    const kind = random.whole(0, 19);
    const reverse = random.pick(["none", "bypass", "compress"] as const);
    if (kind === 0)
      gas.compressors.push({ ...ends, minRatio: 1, maxRatio: 1.5, fuelFraction: 0.01, reverse });
    else if (kind === 1) gas.regulators.push({ ...ends, minRatio: 0, maxRatio: 1, reverse: "bypass" });
    else if (kind < 4) gas.valves.push(ends);
    else gas[kind === 4 ? "resistors" : "pipes"].push({ ...ends, weymouth: 10 ** random.between(-3, 4) });
  }
  return gas;
}
