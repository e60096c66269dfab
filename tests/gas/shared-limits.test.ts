import { describe, expect, it } from "vitest";
import type { GasOffer, GasPlan } from "../../lib/run/coupling.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { gasAt } from "../../services/gno/model/period.js";
import { weigh } from "../../services/gno/model/shared-limits/nearest.js";
import { offerSharedLimits, reviseSharedLimits } from "../../services/gno/model/shared-limits.js";
import { SIX_BUS } from "../support/folders.js";
import { audit, dayOf, near, network, node, pipe, well } from "./networks.js";

const SOUND = { feasible: true, violations: [] };

function allows({ shared }: GasOffer, plan: GasPlan) {
  return shared.every(({ t, weights, bound }) => weigh(weights, gasAt(plan, t)) <= bound);
}

it("states forced flow as minimum takes", () => {
  const { offer } = offerSharedLimits(dayOf(readGasCase(SIX_BUS, "narrow"), { method: "shared" }));
  expect(
    allows(
      offer,
      offer.limits.map((gas) => gas.map(() => 0)),
    ),
  ).toBe(false);
});

describe("two units behind one cap", () => {
  const parts = { nodes: [node("a"), node("b")], pipes: [pipe("a", "b", 9, 80)], wells: [well("a")] };
  const gas = network(parts, [
    ["b", 60],
    ["b", 100],
  ]);
  const day = dayOf(gas, { method: "shared" });

  it("are each offered what they could get alone, and share the cap", () => {
    const { offer } = offerSharedLimits(day);
    expect(offer.limits).toEqual(near([[60], [80]]));
    expect(offer.shared).toEqual([{ t: 0, weights: [1, 1], bound: expect.closeTo(80, 3) }]);
  });

  it("fall back to plain limits that keep the consumption and hand out the rest", () => {
    const { offer, memory } = offerSharedLimits(day);
    const last = reviseSharedLimits(day, offer, [[55], [10]], memory, true).offer;
    expect(last).toEqual({ limits: near([[55], [25]]), shared: [] });
  });

  it("get sub-problem A's limits when there is one round", () => {
    const single = dayOf(gas, { method: "shared", rounds: 1 });
    const { offer, memory } = offerSharedLimits(single);
    const only = reviseSharedLimits(single, offer, offer.limits, memory, true).offer;
    expect(only).toEqual({ limits: near([[30], [50]]), shared: [] });
  });
});

describe("two units along one line", () => {
  const pipes = [pipe("a", "b", 2), pipe("b", "c", 2)];
  const parts = { nodes: [node("a"), node("b"), node("c")], pipes, wells: [well("a")] };
  const day = dayOf(
    network(parts, [
      ["b", 100],
      ["c", 100],
    ]),
    { method: "shared" },
  );
  const loose = { limits: [[80], [56]], shared: [] };
  const refused = [[40], [36]];

  it("have a refused consumption cut off, today and tomorrow", () => {
    expect(audit(day, refused, loose.limits).feasible).toBe(false);
    const { offer, memory } = reviseSharedLimits(day, loose, refused, { refused: [[]] }, false);
    expect(allows(offer, refused)).toBe(false);
    expect(allows(offer, [[36], [35]])).toBe(true);
    expect(memory.refused).toEqual([[[40, 36]]]);
    expect(allows(offerSharedLimits({ ...day, day: 2 }, memory).offer, refused)).toBe(false);
  });

  it("get last limits that can be delivered together", () => {
    const { offer } = reviseSharedLimits(day, loose, refused, { refused: [[]] }, true);
    expect(audit(day, offer.limits)).toMatchObject(SOUND);
    // The two pipes' flows lie on a circle of radius 80, and least gas is lost by cutting the far unit.
    expect(offer.limits).toEqual(near([[40], [Math.sqrt(2800) - 20]]));
  });
});
