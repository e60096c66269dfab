import { describe, expect, it } from "vitest";
import { total } from "../../lib/numbers.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { grantNominations, offerLimits } from "../../services/gno/model/limits.js";
import { updateRanks } from "../../services/gno/model/ranks.js";
import { SIX_BUS } from "../support/folders.js";
import { audit, dayOf, load, near, network, node, pipe, well } from "./networks.js";

/** From 50 to 30 bar, a pipe carries 40 times its constant. */
const twoNodes = { nodes: [node("a"), node("b")], pipes: [pipe("a", "b", 2)], wells: [well("a")] };

describe("sub-problem A", () => {
  it("offers what the pressure limits let through, whichever way the pipe is written", () => {
    for (const pipes of [[pipe("a", "b", 2)], [pipe("b", "a", 2)]]) {
      expect(offerLimits(dayOf(network({ ...twoNodes, pipes }, [["b", 500]])))).toEqual(near([[80]]));
    }
  });

  it("obeys Weymouth's equation round a loop, where a cap on one path holds back the other", () => {
    const pipes = [pipe("a", "b", 2, 20), pipe("a", "c", 3), pipe("c", "b", 4)];
    const gas = network({ ...twoNodes, nodes: [node("a"), node("b"), node("c")], pipes }, [["b", 500]]);
    // The long way has the constant 2.4, so it carries 1.2 times the capped pipe's flow.
    expect(offerLimits(dayOf(gas))).toEqual(near([[44]]));
  });

  it("finds an optimum that lies on a curve and at no corner", () => {
    const pipes = [pipe("a", "b", 2), pipe("b", "c", 2)];
    const parts = { ...twoNodes, nodes: [node("a"), node("b"), node("c")], pipes };
    const [[atB], [atC]] = offerLimits(
      dayOf(
        network(parts, [
          ["b", 500, 0.4],
          ["c", 500, 0.7],
        ]),
      ),
    );
    // The two flows lie on a circle of radius 80, and the worth is 0.4 of the first and 0.3 of the second.
    expect(0.4 * atB + 0.7 * atC).toBeCloseTo(40, 4);
    expect(atC).toBeCloseTo(48, 0);
  });

  it("serves the higher rank first", () => {
    const gas = network(twoNodes, [
      ["b", 60, 0.4],
      ["b", 60, 0.6],
    ]);
    expect(offerLimits(dayOf(gas))).toEqual(near([[20], [60]]));
  });

  it("shares a tie in proportion to maxGas, in any order of units", () => {
    expect(
      offerLimits(
        dayOf(
          network(twoNodes, [
            ["b", 40],
            ["b", 120],
          ]),
        ),
      ),
    ).toEqual(near([[20], [60]]));
    expect(
      offerLimits(
        dayOf(
          network(twoNodes, [
            ["b", 120],
            ["b", 40],
          ]),
        ),
      ),
    ).toEqual(near([[60], [20]]));
  });

  it("goes on sharing among the others once one unit is held down", () => {
    const nodes = [node("a"), node("b"), node("c")];
    const parts = { nodes, pipes: [pipe("a", "b", 9), pipe("b", "c", 9, 10)], wells: [well("a", 100)] };
    const gas = network(parts, [
      ["b", 100],
      ["b", 50],
      ["c", 100],
    ]);
    expect(offerLimits(dayOf(gas))).toEqual(near([[60], [30], [10]]));
  });

  it("gives a unit of rank 0 what is left", () => {
    expect(
      offerLimits(
        dayOf(
          network(twoNodes, [
            ["b", 50, 0],
            ["b", 50],
          ]),
        ),
      ),
    ).toEqual(near([[30], [50]]));
  });

  it("gives units nothing that firm load lacks, and reports the shortfall by node", () => {
    const day = dayOf(
      network({ ...twoNodes, loads: [load("b", 100)] }, [
        ["b", 50],
        ["a", 50],
      ]),
    );
    const limits = offerLimits(day);
    expect(limits).toEqual([[0], [50]]);
    const { feasible, totals, notes, violations } = audit(day, limits);
    expect({ feasible, violations }).toEqual({ feasible: true, violations: [] });
    expect(totals.firmShortfall).toBeCloseTo(20, 5);
    expect(notes).toEqual(["Period 1: firm load is short by 20 t/h at node b."]);
  });

  it("gives the same digits whatever was solved before", () => {
    const day = dayOf(readGasCase(SIX_BUS, "congested"));
    const first = offerLimits(day);
    offerLimits(dayOf(readGasCase(SIX_BUS, "narrow")));
    expect(offerLimits(day)).toEqual(first);
  });
});

describe("the grant", () => {
  it("meets nominations that fit, to the digit", () => {
    const day = dayOf(
      network(twoNodes, [
        ["b", 60],
        ["b", 60],
      ]),
    );
    expect(grantNominations(day, [[12.3456789], [60]])).toEqual([[12.3456789], [60]]);
  });

  it("cuts nominations in proportion, whatever the ranks", () => {
    const day = dayOf(
      network(twoNodes, [
        ["b", 100, 0.1],
        ["b", 100, 0.9],
      ]),
    );
    expect(grantNominations(day, [[75], [25]])).toEqual(near([[60], [20]]));
  });

  it("holds a unit of congested six-bus to its pipe's cap less the firm load", () => {
    const day = dayOf(readGasCase(SIX_BUS, "congested"));
    const nomination = [2000, 0, 494].map((gas) => Array(24).fill(gas));
    const grant = grantNominations(day, nomination);
    expect(494 * 24 - total(grant[2])).toBeCloseTo(94 + 64, 4);
  });
});

describe("credit ranks", () => {
  it("move halfway to the share that was burnt", () => {
    expect(updateRanks([0.5], [[10, 30]], [[10, 20]])).toEqual([0.625]);
  });

  it("stay where nothing was offered", () => {
    expect(updateRanks([0.3], [[0, 0]], [[0, 0]])).toEqual([0.3]);
  });
});
