import { expect, test } from "vitest";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { Random } from "../../toolkit/generate/random.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { seeds, smallCase } from "../properties/random-case.js";
import { solveInProcess } from "../support/in-process.js";
import { movedWithinBands, withBands, withoutBands } from "./support.js";

const [DAYS, PERIODS] = [3, 2];

const KINDS = ["co", "do", "shared", "admm"].flatMap((method) =>
  ["steady flow", "linepack"].map((flow) => [method, flow]),
);

/** A case in two versions, whose loads lie in the same bands. The seed also picks stores, injections and look-ahead. */
function twins(seed: number, method: string, linepack: boolean) {
  const random = new Random(seed);
  const folder = smallCase(seed, {
    ...{ buses: 2, gasUnits: 2, units: 3, gasNodes: random.whole(3, 4), periods: PERIODS, linepack },
    gasStores: linepack ? random.whole(0, 1) : 0,
    electrolysers: random.pick([0, 0, 1]),
  });
  const banded = withBands(readGasCase(folder), random.pick([0.02, 0.05, 0.2]));
  return {
    power: readPowerCase(folder),
    versions: [1, 2].map(() => movedWithinBands(banded, (DAYS + 1) * PERIODS, random)),
    settings: { method, maxIterations: 2, lookAhead: random.pick([undefined, undefined, 1]) },
  };
}

test.each(KINDS)("%s with %s: the messages follow the bands alone", async (method, flow) => {
  let [delivered, differsWithoutBands] = [0, false];
  for (const trial of seeds(1)) {
    const seed = trial * KINDS.length + KINDS.findIndex((kind) => kind[0] === method && kind[1] === flow);
    const { power, versions, settings } = twins(seed, method, flow === "linepack");
    const run = async (gas, days = DAYS) => {
      const sent: string[] = [];
      return { sent, gas, result: await solveInProcess({ gas, power }, { ...settings, days }, sent) };
    };

    const [one, other] = [await run(versions[0]), await run(versions[1])];
    expect(one.sent.length).toBeGreaterThanOrEqual(2 * DAYS);
    expect(other.sent, `seed ${seed}`).toEqual(one.sent);
    expect(other.result.tables[0]["gas/loads"]).not.toEqual(one.result.tables[0]["gas/loads"]);
    for (const { gas, result } of [one, other]) {
      expect(verifyResult(result, { gas, power }).violations, `seed ${seed}`).toEqual([]);
      delivered += result.summary.days.filter(({ status }) => status !== "gas-infeasible").length;
    }

    if (differsWithoutBands) continue;
    const open = [await run(withoutBands(versions[0]), 1), await run(withoutBands(versions[1]), 1)];
    differsWithoutBands = open[0].sent.join() !== open[1].sent.join();
  }
  // The verifier checks the flows only of days that were delivered.
  expect(delivered).toBeGreaterThan(0.9 * 2 * DAYS * seeds(1).length);
  expect(differsWithoutBands).toBe(true);
});
