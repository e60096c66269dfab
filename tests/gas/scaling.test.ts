import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { NoAnswer } from "../../lib/errors.js";
import { range } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { Solver } from "../../lib/solver/solver.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { badlyScaledNetwork } from "./badly-scaled.js";
import { audit, dayOf, network, node, pipe, well } from "./networks.js";

const NETWORKS = Number(process.env.GRIDPIPE_RANDOM_NETWORKS ?? 60);
/** In these, the last digits of a firm shortfall decide what the units get. */
const SHORT_OF_FIRM_LOAD = [365, 402];

function expectVerifiedOrNamed(gas, label) {
  const day = dayOf(gas);
  const { feasible, violations, notes } = audit(day, offerLimits(day));
  expect.soft(violations, label).toEqual([]);
  if (!feasible) expect.soft(notes.join(), label).toMatch(/These limits conflict: \w+/);
  return feasible;
}

afterEach(() => vi.restoreAllMocks());

test("badly scaled networks end in a verified schedule, or in a named conflict", () => {
  for (const seed of [...range(NETWORKS), ...SHORT_OF_FIRM_LOAD]) {
    const gas = badlyScaledNetwork(seed);
    const feasible = expectVerifiedOrNamed(gas, `seed ${seed}`);
    // Unless a well has a minimum, no flow at all obeys every limit.
    if (gas.wells.every(({ minOutput }) => minOutput === 0)) expect.soft(feasible, `seed ${seed}`).toBe(true);
  }
});

test("so does a network that mixes very weak and very strong pipes with a fixed supply", () => {
  const gas = readGasCase(join(packageRoot, "tests/fixtures/faults/weak-and-strong-pipes"));
  expect(expectVerifiedOrNamed(gas, "the fixed well has no way out")).toBe(false);
});

test.each([1e-3, 1, 1e4])(
  "a pipe with a constant of %d carries what Weymouth's equation says",
  (weymouth) => {
    const parts = {
      nodes: [node("a"), node("b")],
      pipes: [pipe("a", "b", weymouth)],
      wells: [well("a", 1e6)],
    };
    const [[limit]] = offerLimits(dayOf(network(parts, [["b", Math.max(1000, 100 * weymouth)]])));
    expect(limit / (weymouth * Math.sqrt(50 ** 2 - 30 ** 2))).toBeCloseTo(1, 5);
  },
);

test("a solver that fails outright is reported with the day, the period and advice", () => {
  vi.spyOn(Solver.prototype, "solve").mockImplementation(() => {
    throw new NoAnswer("unknown");
  });
  const day = { ...dayOf(badlyScaledNetwork(1)), day: 3 };
  expect(() => offerLimits(day)).toThrow(/^Day 3, period 1, gas side: .*numerical trouble.* Look for/);
});
