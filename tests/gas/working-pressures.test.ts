import { describe, expect, it } from "vitest";
import { boundLimits } from "../../services/gno/model/bound.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { audit, brokenRules, dayOf, link, network, node, pipe, randomNetwork, well } from "./networks.js";

/** A pipe from 50 bar, a station, and a pipe to a unit that needs 30 bar. */
function line(kind: "compressors" | "regulators", own: object, linepack?: number) {
  const ratios =
    kind === "compressors" ? { minRatio: 1, maxRatio: 3, fuelFraction: 0 } : { minRatio: 0, maxRatio: 1 };
  return network(
    {
      nodes: [node("a", 50, 50), node("b", 20, 70), node("c", 20, 70), node("d", 30, 70)],
      pipes: [{ ...pipe("a", "b", 2), linepack }, pipe("c", "d", 2)],
      wells: [well("a")],
      [kind]: [{ ...link("b", "c"), ...ratios, reverse: "none", ...own }],
    },
    [["d", 500]],
  );
}

const carried = (high: number, low: number) => 2 * Math.sqrt(high ** 2 - low ** 2);

describe.each(["compressors", "regulators"] as const)("%s", (kind) => {
  it.each([
    [{ minInlet: 45 }, carried(50, 45)],
    [{ minInlet: 55 }, 0],
    // A compressor cannot lower the pressure, and with less flow its inlet would be higher still.
    [{ maxOutlet: 35 }, kind === "compressors" ? 0 : carried(35, 30)],
    [{ maxOutlet: 45 }, kind === "compressors" ? carried(45, 30) : carried(50, 30) / Math.SQRT2],
    [{ minInlet: 55, reverse: "bypass" }, carried(50, 30) / Math.SQRT2],
  ])("with %j carry %f", (own, most) => {
    for (const linepack of [undefined, 1]) {
      const day = dayOf(line(kind, own, linepack));
      const limits = offerLimits(day);
      expect(limits[0][0]).toBeCloseTo(most, 1);
      expect(audit(day, limits)).toMatchObject({ feasible: true, violations: [] });
      if (!linepack) expect(boundLimits(day, limits).deliveredBound).toBeGreaterThan(most - 1e-3);
    }
  });

  it.each([{ minInlet: 45 }, { maxOutlet: 35 }])("fail verification when they work past %j", (own) => {
    expect(brokenRules(line(kind, {}), 50, line(kind, own))).toEqual([kind.slice(0, -1)]);
  });
});

it.each([0, 2, 5])("meshed network %i verifies with limits on all its stations", (seed) => {
  const gas = randomNetwork(seed);
  for (const station of [...gas.compressors, ...gas.regulators])
    Object.assign(station, { minInlet: 48, maxOutlet: 56 });
  const day = dayOf(gas);
  expect(audit(day, offerLimits(day))).toMatchObject({ feasible: true, violations: [] });
});
