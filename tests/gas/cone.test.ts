import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { total } from "../../lib/numbers.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { boundLimits, boundWellCost } from "../../services/gno/model/bound.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { scpTrace } from "../../services/gno/model/scp-trace.js";
import { describeShared, SHARED, SIX_BUS } from "../support/folders.js";
import { audit, dayOf, network, node, pipe, well } from "./networks.js";

const apart = (one: number, other: number) => Math.abs(one / other - 1);

describe.each(["penalty", "zero"] as const)("Algorithm 1 from the %s start", (scpStart) => {
  const gas = readGasCase(SIX_BUS, "congested");
  const day = dayOf(gas, { gasSolver: "scp", scpStart });

  it("settles by itself within 0.1% of the sequential LP, on A and on B", () => {
    const limits = offerLimits(dayOf(gas));
    const consumption = limits.map((unit) => unit.map((most) => 0.8 * most));
    for (const [trace, expected] of [
      [scpTrace(day), 3.5 * 0.5 * total(limits.flat())],
      [scpTrace(day, consumption), audit(dayOf(gas), consumption, limits).totals.gasCost],
    ] as const) {
      const last = trace[trace.length - 1];
      expect(last.gapS).toBeLessThanOrEqual(1e-6);
      expect(last.gapZ).toBeLessThan(1e-4);
      expect(apart(last.objective, expected)).toBeLessThan(1e-3);
    }
  });

  it("gives flows that verify", () => {
    expect(audit(day, offerLimits(day))).toMatchObject({ feasible: true, violations: [] });
  });
});

describe("the cone bound", () => {
  it("is met on a tree", () => {
    const day = dayOf(readGasCase(SIX_BUS));
    const { worth, worthBound } = boundLimits(day, offerLimits(day));
    expect(worthBound).toBeGreaterThan(worth * (1 - 1e-8));
    expect(apart(worthBound, worth)).toBeLessThan(1e-4);
  });

  it("promises more than a loop can carry", () => {
    const pipes = [pipe("a", "b", 2, 20), pipe("a", "c", 3), pipe("c", "b", 4)];
    const day = dayOf(
      network({ nodes: [node("a"), node("b"), node("c")], pipes, wells: [well("a")] }, [["b", 500]]),
    );
    // The network carries 44. The relaxation lets the capped pipe waste pressure, and the long way run full.
    expect(boundLimits(day, offerLimits(day)).deliveredBound).toBeCloseTo(20 + 2.4 * 40, 1);
  });
});

describeShared("rts24-gaslib40, a cold morning", () => {
  it.each(["slp", "scp"] as const)("%s verifies and does not beat the bounds", (gasSolver) => {
    const gas = readGasCase(join(SHARED, "cases/rts24-gaslib40"), "cold");
    gas.contract.periodsPerDay = 2;
    for (const load of gas.loads) load.profile = load.profile.slice(7, 9);
    const day = dayOf(gas, { gasSolver });
    const limits = offerLimits(day);
    const { feasible, violations, totals } = audit(day, limits);
    expect({ feasible, violations }).toEqual({ feasible: true, violations: [] });
    const { worth, worthBound } = boundLimits(day, limits);
    expect(worthBound).toBeGreaterThan(worth * (1 - 1e-7));
    expect(worthBound).toBeLessThan(worth * 1.01);
    const cheapest = boundWellCost(day, limits);
    expect(cheapest).toBeLessThan(totals.gasCost * (1 + 1e-7));
    expect(cheapest).toBeGreaterThan(totals.gasCost * 0.99);
  });
});
