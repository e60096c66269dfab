import { expect, test } from "vitest";
import { total } from "../../lib/numbers.js";
import { Random } from "../../toolkit/generate/random.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { solveInProcess } from "../support/in-process.js";
import { richCase, seeds } from "./random-case.js";

const METHODS = ["co", "do", "shared", "joint"];

/** Some pipes start cyclic, some from a given content, and some hold nothing. */
function heldCase(seed) {
  const { gas, power } = richCase(seed, {
    linepack: true,
    gasStores: seed % 3,
    wellProfiles: seed % 2 === 0,
    batteries: seed % 2,
  });
  // `joint` has no limits under which a unit could trip.
  if (METHODS[seed % 4] === "joint")
    for (const unit of power.units.filter(({ fuel }) => fuel === "gas"))
      Object.assign(unit, {
        mustRun: false,
        initial: { hours: -9, output: 0 },
        minUp: 1,
        rampDown: Infinity,
        shutdownLimit: unit.maxOutput,
      });
  const random = new Random(seed);
  const start = random.pick(["cyclic", "cyclic", "given", "mixed"]);
  for (const pipe of gas.pipes) {
    const { minPressure, maxPressure } = gas.nodes.find(({ id }) => id === pipe.from);
    if (start === "given" || (start === "mixed" && random.whole(0, 2) === 0))
      pipe.initialLinepack = (pipe.linepack * (minPressure + maxPressure)) / 2;
    else if (start === "mixed" && random.whole(0, 1) === 0) pipe.linepack = undefined;
  }
  return { gas, power };
}

/** What the wells gave over a run, less what was used, less what pipes and stores gained. */
function unaccounted({ tables }, gas) {
  const added = (name, column) => total(tables.flatMap((day) => day[name] ?? []).map((row) => row[column]));
  const heldAfter = (day, period) =>
    total(
      [...day["gas/pipes"], ...(day["gas/storage"] ?? [])]
        .filter((row) => row.period === period)
        .map((row) => row.linepack ?? row.level ?? 0),
    );
  const firstHour = tables[0]["gas/pipes"].filter(({ period }) => period === 1);
  const before =
    total(firstHour.map(({ linepack = 0, inflow = 0, outflow = 0 }) => linepack - inflow + outflow)) +
    total((gas.storage ?? []).map(({ initial }) => initial));
  const supplied = added("gas/wells", "output");
  const used =
    added("gas/loads", "served") + added("gas/offtakes", "delivered") + added("gas/compressors", "fuel");
  return (supplied - used - (heldAfter(tables.at(-1), gas.contract.periodsPerDay) - before)) / supplied;
}

test.each(seeds(6))("seed %i: a run that holds gas verifies, and conserves it", async (seed) => {
  const halves = heldCase(seed);
  const settings = { method: METHODS[seed % 4], days: 2, ...(seed % 5 === 4 && { lookAhead: 2 }) };
  const result = await solveInProcess(halves, settings);
  expect(result.summary.days.flatMap(({ status, notes }) => (status === "ok" ? [] : notes))).toEqual([]);
  expect(verifyResult(result, halves)).toMatchObject({ violations: [], passed: true });
  expect(unaccounted(result, halves.gas)).toBeCloseTo(0, 6);
});
