import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { explained } from "../../lib/exposure/marks.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { mostGas, sharedBottlenecks } from "../../services/gno/exposure/capacity.js";
import { firmLoadFindings } from "../../services/gno/exposure/firm-load.js";
import { parseAxis } from "../../toolkit/sweep/axis.js";
import { writePoint } from "../../toolkit/sweep/point.js";
import { withBands } from "../bands/support.js";
import { describeShared, SHARED, SIX_BUS, scratch } from "../support/folders.js";
import { caseOf } from "../support/small-case.js";
import { exposed, ONE_PIPE } from "./support.js";

const halvesOf = (folder, variant?) => ({ gas: readGasCase(folder, variant), power: readPowerCase(folder) });
const sixBus = halvesOf(SIX_BUS, "congested");
const onePipe = caseOf(ONE_PIPE);
const scores = ({ items }) => items.map(({ score }) => score);

function expectExactMinimumBurns({ minimumBurn }, units: number) {
  expect(minimumBurn.items).toHaveLength(units);
  for (const { guess, truth } of minimumBurn.items) expect(guess / truth).toBeCloseTo(1, 6);
  expect(minimumBurn.withNone).toBeLessThan(0.9);
}

describe("on congested six-bus", () => {
  test("`co` gives away the firm load in congested hours, the ranks, and every minimum burn", async () => {
    const measure = await exposed(sixBus, { method: "co" });
    const gno = await measure("gno");
    expect(gno.loadInCongestion).toMatchObject({
      withMessages: expect.closeTo(0.97, 2),
      withNone: expect.closeTo(1 / 3, 9),
    });
    expect(gno.loadUnderMinimumTakes.score).toBeUndefined();
    expect(gno.spareCapacity.score).toBeGreaterThan(0.95);
    expect(gno.ranks.score).toBeCloseTo(1, 9);
    const eno = await measure("eno");
    expectExactMinimumBurns(eno, 3);
    expect(eno.minimumBurn.items[0].truth).toBeCloseTo(176.95 + 13.51 * 100 + 0.0004 * 100 ** 2, 6);
    expect([eno.commitment.score, eno.meritOrder.score]).toEqual([1, 1]);
    expect(eno).not.toHaveProperty("gasValue");
  });

  test("`shared` gives the rest of the day away through its minimum takes", async () => {
    const gno = await (await exposed(sixBus, { method: "shared", gap: 0.05 }))("gno");
    expect(gno.loadUnderMinimumTakes.withMessages).toBeCloseTo(0.9999, 4);
    for (const score of scores(gno.loadShape)) expect(score).toBeGreaterThan(0.99);
  });

  // Each load runs from 61% to 100% of its peak, so it stays in its second band.
  test.each(["co", "shared"])(
    "bands that hold each load's whole range leave `%s` no better than guessing",
    async (method) => {
      const banded = { ...sixBus, gas: withBands(sixBus.gas, 0.55) };
      const { loadShape } = await (await exposed(banded, { method, gap: 0.05 }))("gno");
      expect([loadShape.score, ...scores(loadShape)]).toEqual(Array(4).fill(expect.closeTo(0, 9)));
    },
  );

  test("G1 and G2 share a bottleneck at the peak, and G3 has a pipe of its own", () => {
    const day = { gas: sixBus.gas, day: 1, ranks: [1, 1, 1], settings: runSettingsSchema.parse({}) };
    expect(sharedBottlenecks(day, mostGas(day), 19)).toEqual([1, 0, 0]);
  });
});

describeShared("on rts24-gaslib40 in the cold", () => {
  test("`co` gives away the firm load in congested hours, the bottleneck, and every minimum burn", async () => {
    const halves = halvesOf(join(SHARED, "cases/rts24-gaslib40"), "cold");
    const measure = await exposed(halves, { method: "co", gap: 0.05 });
    const gno = await measure("gno");
    expect(gno.loadInCongestion.withMessages).toBeGreaterThan(0.999999);
    expect(gno.bottlenecks.score).toBeGreaterThan(0.5);
    const eno = await measure("eno");
    expectExactMinimumBurns(eno, 9);
    expect(eno.ramps.score).toBeGreaterThan(0.5);
  });
});

describe("on one pipe", () => {
  test("the load behind it is exposed, with its daily changes, and the load before it is not", async () => {
    const measure = await exposed(halvesOf(onePipe), { days: 2, lookAhead: 2 });
    const { loadShape, dailyChanges } = await measure("gno");
    expect(scores(loadShape)).toEqual([expect.closeTo(1, 6), 0]);
    expect(scores(dailyChanges)).toEqual([expect.closeTo(1, 6), 0]);
    expect((await measure("gno", { days: 1 })).dailyChanges.score).toBeUndefined();
  });

  test.each(["co", "do", "shared", "admm"])(
    "a band that `sweep` sets on that load alone hides it from `%s`",
    async (method) => {
      const copy = scratch();
      const axis = parseAxis("gas.loads.homes.privacy_band=45");
      const settings = writePoint(onePipe, copy, { method, days: 2, maxIterations: 12 }, [axis], axis.values);
      const { loadShape, dailyChanges } = await (
        await exposed(halvesOf(copy, settings.gasVariant), settings)
      )("gno");
      expect([scores(loadShape)[0], scores(dailyChanges)[0]]).toEqual([expect.closeTo(0, 9), 0]);
    },
  );

  test.each(["admm", "admm-async"])("`%s` gives away the value of gas", async (method) => {
    const { gasValue, scarcityValue } = await (await exposed(halvesOf(onePipe), { method }))("eno");
    expect(gasValue.score).toBeGreaterThan(0.9);
    expect(scarcityValue.items).toMatchObject([{ truth: 1000 }]);
    expect(scarcityValue.score).toBeGreaterThan(0.9);
  });
});

test("a fit earns nothing from two points, or from a guess that runs the wrong way", () => {
  const fit = (...truths) => explained([truths.map((truth, guess) => ({ guess, truth }))]).score;
  expect([fit(1, 2), fit(3, 2, 1), fit(1, 2, 3), fit(2, 2, 2)]).toEqual([0, 0, 1, undefined]);
});

test("two congested hours earn nothing, on however many days the same load repeats", () => {
  const days = [1, 2, 3].map((day) => ({ gas: sixBus.gas, day }));
  const traceOf = (guesses) => days.map(() => guesses);
  const { profile } = sixBus.gas.loads[0];
  const scoreOf = (hours: number[]) => {
    const congestion = traceOf(profile.map((load, t) => (hours.includes(t) ? load : undefined)));
    const findings = firmLoadFindings({ congestion, minimumTakes: traceOf([]) }, days);
    return findings.find(({ name }) => name === "loadInCongestion").score;
  };
  expect([scoreOf([0, 6]), scoreOf([0, 6, 18])]).toEqual([0, expect.closeTo(1, 9)]);
});
