import { describe, expect, it } from "vitest";
import { readGasCase } from "../../services/gno/case/read.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { SIX_BUS } from "../support/folders.js";
import { audit, dayOf, link, load, near, network, node, pipe, well } from "./networks.js";

const nodes = [node("a"), node("b")];

describe("sub-problem B", () => {
  const parts = { nodes, pipes: [pipe("a", "b", 2)], wells: [well("a", 1000, 1), well("b", 20, 3)] };
  const day = dayOf(network(parts, [["b", 500]]));

  it.each([
    { gas: 50, gasCost: 50, prices: [1, 1] },
    { gas: 90, gasCost: 110, prices: [1, 3] },
    { gas: 100, gasCost: 140, prices: [1, 3] },
  ])("delivers $gas from the cheapest wells, and prices the last unit", ({ gas, gasCost, prices }) => {
    const { feasible, totals, tables, violations } = audit(day, [[gas]]);
    expect({ feasible, violations }).toEqual({ feasible: true, violations: [] });
    expect(totals.gasCost).toBeCloseTo(gasCost, 4);
    expect([tables["gas/nodes"].map(({ price }) => price)]).toEqual(near([prices]));
  });

  it("refuses a little more than fits, and names the limits", () => {
    const { feasible, notes, tables } = audit(day, [[100.01]]);
    expect(feasible).toBe(false);
    expect(tables["gas/offtakes"][0].delivered).toBeCloseTo(100, 5);
    for (const part of ["Period 1", "node a pressure_max 50", "node b pressure_min 30", "well Wb max 20"]) {
      expect(notes[0]).toContain(part);
    }
  });

  it.each([undefined, "congested", "narrow"])("accepts six-bus consumption on A's limits (%s)", (variant) => {
    const sixBus = dayOf(readGasCase(SIX_BUS, variant));
    const { feasible, violations, weymouthResidual } = audit(sixBus, offerLimits(sixBus));
    expect({ feasible, violations }).toEqual({ feasible: true, violations: [] });
    expect(weymouthResidual).toBeLessThan(1e-8);
  });

  it("fails on too little gas where pressure limits force a flow, and sheds no firm load to hide it", () => {
    const narrow = dayOf(readGasCase(SIX_BUS, "narrow"));
    const limits = offerLimits(narrow);
    const consumption = limits.map((gas) => gas.map((most, t) => (t === 2 ? most / 4 : most)));
    const { feasible, notes, totals } = audit(narrow, consumption, limits);
    expect(feasible).toBe(false);
    expect(totals.firmShortfall).toBeCloseTo(0, 4);
    expect(notes).toEqual([expect.stringMatching(/^Period 3: .*node 1 pressure_max 120/)]);
  });

  it("names a well whose minimum nobody can take", () => {
    const gas = network({ ...parts, wells: [well("a", 100, 1, 60)] }, [["b", 10]]);
    const { feasible, notes } = audit(dayOf(gas), [[10]]);
    expect(feasible).toBe(false);
    expect(notes[0]).toContain("well Wa min 60");
  });

  it.each([{ shortPipes: [link("a", "b")] }, { pipes: [pipe("a", "b", 2)] }])(
    "names pressure limits that no flow can meet",
    (links) => {
      const gas = network({ nodes: [node("a", 30, 40), node("b", 45, 50)], wells: [well("a")], ...links }, [
        ["b", 10],
      ]);
      const { feasible, notes } = audit(dayOf(gas), offerLimits(dayOf(gas)));
      expect(feasible).toBe(false);
      expect(notes[0]).toContain("node a pressure_max 40");
      expect(notes[0]).toContain("node b pressure_min 45");
    },
  );

  it.each([50.00001, 49.99999])("tolerates and reports a fixed supply of %d for a demand of 50", (supply) => {
    const gas = network({ ...parts, wells: [well("a", supply, 1, supply)], loads: [load("b", 50)] }, []);
    const { feasible, notes, violations } = audit(dayOf(gas), []);
    expect({ feasible, violations }).toEqual({ feasible: true, violations: [] });
    expect(notes).toEqual([expect.stringContaining("counts as rounding")]);
  });
});
