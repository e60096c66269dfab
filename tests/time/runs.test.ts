import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { runData } from "../../lib/report/run-data.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { periodsDayBefore } from "../../lib/time/horizon.js";
import { effortFor } from "../../services/eno/model/effort.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { parsed } from "../cases/support.js";
import { imported } from "../import/support.js";
import { dayOf, line, unit } from "../power/support.js";
import { gridpipe } from "../support/cli.js";
import { deploy } from "../support/deployment.js";
import { SIX_BUS, scratch } from "../support/folders.js";
import { solveInProcess } from "../support/in-process.js";
import { datedSixBus, sixBusIn, times, ZONE } from "./support.js";

const AUTUMN = { firstDay: "2026-10-24", timeZone: ZONE };

/** Lifts the rules that tie one period to the next, and leaves the start-up costs. */
function withoutRamps({ gas, power }) {
  const free = {
    rampUp: Infinity,
    rampDown: Infinity,
    startupLimit: Infinity,
    shutdownLimit: Infinity,
    minUp: 0,
    minDown: 0,
  };
  return { gas, power: { ...power, units: power.units.map((each) => ({ ...each, ...free })) } };
}

test("constant quarter-hours with no ramps or up times cost what their hourly twin costs", async () => {
  const [hourly, quarters] = [SIX_BUS, imported([SIX_BUS], { periodMinutes: 15 }).out]
    .map(parsed)
    .map(withoutRamps);
  const [twin, result] = [await solveInProcess(hourly, {}), await solveInProcess(quarters, {})];
  expect(verifyResult(result, quarters).violations).toEqual([]);
  expect(result.summary.days[0].gap).toBeLessThanOrEqual(1e-4);
  for (const key of ["electricityCost", "gasCost", "gasIncome"]) {
    expect(Math.abs(result.summary[key] / twin.summary[key] - 1), key).toBeLessThan(1e-4);
  }
});

test("neither short periods nor a 25th hour loosen the default gap", () => {
  const units = ["a", "b", "c", "d", "e", "f"].map((id) => unit(id));
  const gapOf = (contract, day = 1) =>
    effortFor({ power: { units, contract }, day, settings: { lookAhead: 1 } }).gap;
  const dated = { periodsPerDay: 288, periodMinutes: 5, ...AUTUMN };
  expect([gapOf({ periodsPerDay: 24 }), gapOf(dated), gapOf(dated, 2)]).toEqual([1e-4, 1e-4, 1e-4]);
});

test("tariffs are written by the hour, and follow the clock", () => {
  const { tariffOf } = parsed(SIX_BUS).power.demandResponse;
  const halves = parsed(datedSixBus(49, { periodsPerDay: 48, periodMinutes: 30 })).power;
  expect(halves.demandResponse.tariffOf).toEqual(tariffOf.flatMap((tariff) => [tariff, tariff]));

  const { power } = parsed(sixBusIn({ ...AUTUMN, firstDay: "2026-10-25" }));
  power.demandResponse.pricing = "by-period";
  const result = solvePowerAlone(power, runSettingsSchema.parse({ demandResponse: true, gap: 0.05 }));
  expect(verifyResult(result, { power }).violations).toEqual([]);
  const prices = result.tables[0]["power/demand"].map((row) => row.price_change);
  const byClock = times("2026-10-25", 25).map(({ hour }) => tariffOf[hour]);
  expect(new Set(prices).size).toBeGreaterThan(1);
  expect(prices).toEqual(byClock.map((tariff) => prices[byClock.indexOf(tariff)]));
});

test("what is remembered of yesterday keeps its time of day", () => {
  const before = (day) => periodsDayBefore({ periodsPerDay: 24, ...AUTUMN }, { day }).slice(1, 5);
  expect([before(2), before(3)]).toEqual([
    [1, 2, 2, 3],
    [1, 2, 4, 5],
  ]);
});

test("a report's time line has the 25th hour, and no gap in the other days", () => {
  const demand = [...Array(23).fill(10), 80];
  const { power, settings } = dayOf(demand, [unit("G", { bus: "b" })], {
    buses: ["a", "b"],
    lines: [line("L", "b", "a", { limit: 50 })],
  });
  Object.assign(power.contract, AUTUMN);
  const result = solvePowerAlone(power, { ...settings, days: 3 });
  result.tables[1]["power/buses"].find(({ period, shed }) => period === 25 && shed > 0).shed += 1;
  expect(runData(result)).toMatchObject({ dayPeriods: [24, 25, 24], worst: { day: 2, period: 25 } });
});

test("services run ADMM across the clock change, and every way to the result has its times", async () => {
  const folder = sixBusIn({ ...AUTUMN, currency: "EUR", dayStart: "06:00" });
  const system = await deploy(folder, { operators: ["--disclose", "full", "--admm"] });
  onTestFinished(system.close);
  const { id, error } = await system.run({ method: "admm", days: 2, maxIterations: 2, gap: 0.05 });
  expect(error).toBeUndefined();
  expect(system.eno.log).toContain("power/profiles.csv covers 1 day, so it starts again on day 2.");

  const out = join(scratch(), "result");
  const { stdout } = await gridpipe(["fetch", id, ...system.orchestrator.serverFlags, "--out", out]);
  expect(stdout).toMatch(/Electricity EUR.*2 \(2026-10-25\)/s);
  expect(verifyFolder(out, folder).violations).toEqual([]);
  const file = join(out, "power/demand.csv");
  const text = readFileSync(file, "utf8");
  expect(
    text
      .trim()
      .split("\n")
      .map((row) => row.split(",")[2]),
  ).toEqual([
    "time",
    ...times("2026-10-24T06:00", 49).map((time) => time.toISO({ suppressMilliseconds: true })),
  ]);
  const zip = await (await system.eno.send(`/v1/runs/${id}/result.zip`)).arrayBuffer();
  expect(strFromU8(unzipSync(new Uint8Array(zip))["power/demand.csv"])).toBe(text);

  writeFileSync(file, text.replace("02:00:00+01:00", "02:00:00+02:00"));
  expect(verifyFolder(out, folder).violations).toMatchObject([{ rule: "rows", day: 1, period: 22 }]);
  const elsewhere = sixBusIn({ ...AUTUMN, timeZone: "Europe/Paris", dayStart: "06:00" });
  expect(verifyFolder(out, elsewhere).violations[0].message).toMatch(/timeZone is Europe\/Berlin/);
});

test("a day that one side has no forecast for is refused before anything crosses", async () => {
  const halves = parsed(datedSixBus(49));
  await expect(solveInProcess(halves, { days: 3 })).rejects.toThrow(/do not cover day 3/);
});
