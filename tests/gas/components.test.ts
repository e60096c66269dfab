import { describe, expect, it } from "vitest";
import type { GasCase } from "../../services/gno/case/types.js";
import { grantNominations, offerLimits } from "../../services/gno/model/limits.js";
import { audit, dayOf, link, network, node, pipe, randomNetwork, well } from "./networks.js";

/** The most that a unit at node c can get from a well at node a, in a flow that the verifier passes. */
function most(parts: Partial<GasCase>) {
  const nodes = [node("a"), node("b"), node("c")];
  const day = dayOf(
    network({ nodes, wells: [well("a")], pipes: [pipe("b", "c", 2)], ...parts }, [["c", 500]]),
  );
  const limits = offerLimits(day);
  expect(audit(day, limits)).toMatchObject({ feasible: true, violations: [] });
  return limits[0][0];
}

const boosted = [node("a", 30, 40), node("b"), node("c")];
const ratios = { minRatio: 1, maxRatio: 1.25, fuelFraction: 0.1 };

describe("components", () => {
  it("a short pipe loses no pressure, and a resistor does", () => {
    expect(most({ shortPipes: [link("b", "a")] })).toBeCloseTo(80, 5);
    expect(most({ resistors: [pipe("a", "b", 2)] })).toBeCloseTo(80 / Math.SQRT2, 5);
  });

  it("a compressor raises the pressure and burns fuel", () => {
    const compressors = [{ ...link("a", "b"), ...ratios, reverse: "none" as const }];
    expect(most({ nodes: boosted, compressors })).toBeCloseTo(80, 5);
    expect(most({ nodes: boosted, compressors, wells: [well("a", 55)] })).toBeCloseTo(50, 5);
  });

  it.each([
    ["none", 0],
    ["bypass", 2 * Math.sqrt(700)],
    ["compress", 80],
  ] as const)("a compressor that faces the well, with reverse %s", (reverse, gas) => {
    expect(most({ nodes: boosted, compressors: [{ ...link("b", "a"), ...ratios, reverse }] })).toBeCloseTo(
      gas,
      5,
    );
  });

  it("a regulator lowers the pressure", () => {
    const regulators = [{ ...link("a", "b"), minRatio: 0, maxRatio: 0.5, reverse: "none" as const }];
    expect(most({ nodes: [node("a", 60, 80), node("b"), node("c")], regulators })).toBeCloseTo(
      2 * Math.sqrt(700),
      5,
    );
  });

  it("a valve opens to carry gas, and closes where its cap would hold the rest back", () => {
    expect(most({ valves: [link("a", "b")] })).toBeCloseTo(80, 5);
    expect(most({ shortPipes: [link("a", "b")], valves: [link("a", "c", 5)] })).toBeCloseTo(80, 5);
  });

  it("a node needs no maximum pressure", () => {
    const nodes = [node("a"), node("b", 30, Infinity), node("c", 30, Infinity)];
    expect(most({ nodes, shortPipes: [link("a", "b")] })).toBeCloseTo(80, 5);
  });
});

describe("seeded meshed networks", () => {
  // Network 54 has a grant that only one setting of its stations can carry.
  it.each([...Array.from({ length: 25 }, (_, seed) => seed + 1), 54])(
    "deliver their limits and grants (%d)",
    (seed) => {
      const gas = randomNetwork(seed);
      const [co, decentralised] = [dayOf(gas), dayOf(gas, { method: "do" })];
      const nomination = gas.contract.units.map(({ maxGas }, unit) => [0.7 * maxGas, (unit % 2) * maxGas]);
      const sound = { feasible: true, violations: [] };
      expect(audit(co, offerLimits(co))).toMatchObject(sound);
      expect(audit(decentralised, grantNominations(decentralised, nomination))).toMatchObject(sound);
    },
  );
});
