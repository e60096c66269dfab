import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { parsed } from "../cases/support.js";
import { imported, refusal, written } from "../import/support.js";
import { SIX_BUS } from "../support/folders.js";
import { datedSixBus, times, ZONE } from "./support.js";

const FAULTS = join(packageRoot, "tests/fixtures/faults");
const GRID = join(FAULTS, "day-of-25-hours/grid.m");
const fault = (name: string) => [GRID, join(FAULTS, name, "h.csv")];
const table = (stamps: string[]) =>
  written("h.csv", `,power\n${stamps.map((stamp) => `${stamp},1\n`).join("")}`);
const HOURS = times("2026-10-25", 25);

function cost({ power }) {
  const result = solvePowerAlone(power, runSettingsSchema.parse({}));
  expect(verifyResult(result, { power }).violations).toEqual([]);
  return Math.round(result.summary.electricityCost * 100) / 100;
}

test("a profile with time stamps is read", () => {
  expect(cost(imported(fault("timestamp-profile")))).toBe(62_400);
});

test("96 rows are a day of quarter-hours, or else are said to be four days", () => {
  expect(cost(imported(fault("quarter-hour-profile"), { periodMinutes: 15 }))).toBe(49_800);
  expect(imported(fault("quarter-hour-profile")).notes).toContain("96 rows were read as 4 days");
});

test("25 rows are a day once they are dated", () => {
  expect(refusal(fault("day-of-25-hours"))).toMatch(/add --first-day and --time-zone/);
  expect(cost(imported(fault("day-of-25-hours"), { firstDay: "2026-10-25", timeZone: ZONE }))).toBe(65_000);
  const local = table(HOURS.map((time) => time.toFormat("yyyy-MM-dd HH:mm")));
  expect(cost(imported([GRID, local], { timeZone: ZONE, periodMinutes: 5 }))).toBe(65_000);
  expect(refusal([GRID, local])).toMatch(/02:00 appears twice.* name the time zone/);
  const withOffsets = imported([GRID, table(HOURS.map((time) => time.toISO()))]);
  expect([cost(withOffsets), withOffsets.power.contract.timeZone]).toEqual([65_000, ZONE]);
});

test("a day may start at 06:00", () => {
  const files = [GRID, table(times("2026-10-24T06:00", 25).map((time) => time.toUTC().toISO()))];
  expect(refusal(files, { timeZone: ZONE })).toMatch(/cover no whole day.*--day-start/);
  expect(cost(imported(files, { timeZone: ZONE, dayStart: "6:00" }))).toBe(65_000);
});

test("a case keeps its calendar through an import, and can be cut into shorter periods", () => {
  const dated = datedSixBus(49, { currency: "EUR" });
  expect(parsed(imported([dated]).out)).toEqual(parsed(dated));
  const { power } = imported([SIX_BUS], { periodMinutes: 30 });
  expect(power.contract).toMatchObject({ periodsPerDay: 48, periodMinutes: 30 });
  expect(power.loads[0].profile).toEqual(
    parsed(SIX_BUS).power.loads[0].profile.flatMap((each) => [each, each]),
  );
  expect(refusal([dated], { firstDay: "2026-10-25" })).toMatch(/dated profiles count from 2026-10-24/);
  expect(refusal([GRID], { timeZone: "Mars" })).toMatch(/^--time-zone: "Mars" is not a time zone/);
});
