import { DateTime } from "luxon";
import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { daysFilled } from "../../lib/time/days.js";
import { horizonOf, periodStart } from "../../lib/time/horizon.js";
import { instant } from "../../lib/time/stamp.js";
import { isoTime } from "../../lib/time/zone.js";

const BERLIN = { periodsPerDay: 24, firstDay: "2026-10-24", timeZone: "Europe/Berlin" };
const lengths = (calendar) => [1, 2, 3].map((day) => horizonOf(calendar, { day }).dayPeriods);

test("the day that holds a clock change has 23 or 25 hours", () => {
  expect(lengths(BERLIN)).toEqual([24, 25, 24]);
  expect(lengths({ ...BERLIN, dayStart: "06:00" })).toEqual([25, 24, 24]);
  const spring = { ...BERLIN, firstDay: "2026-03-28", periodsPerDay: 96, periodMinutes: 15 };
  expect(lengths(spring)).toEqual([96, 92, 96]);
  expect([48, 49].map((periods) => daysFilled(BERLIN, periods))).toEqual([1, 2]);
  expect([187, 188].map((periods) => daysFilled(spring, periods))).toEqual([1, 2]);
});

test("look-ahead runs across a clock change", () => {
  const horizon = horizonOf(BERLIN, { day: 1, settings: { lookAhead: 5 } });
  expect(horizon.clock.slice(23)).toEqual([23, 0, 1, 2, 2, 3]);
  expect(isoTime(periodStart(horizon, 27), BERLIN.timeZone)).toBe("2026-10-25T02:00:00+01:00");
  expect(periodStart(horizonOf({ periodsPerDay: 24 }, { day: 1 }), 0)).toBeUndefined();
});

test.each(["America/Santiago", "Australia/Lord_Howe", "Asia/Kathmandu", "America/St_Johns"])(
  "a year of days in %s starts where Luxon starts them",
  (timeZone) => {
    const calendar = { periodsPerDay: 48, periodMinutes: 30, firstDay: "2026-01-01", timeZone };
    const first = DateTime.fromISO(calendar.firstDay, { zone: timeZone });
    expect(range(365).map((d) => isoTime(horizonOf(calendar, { day: d + 1 }).start, timeZone))).toEqual(
      range(365).map((days) => first.plus({ days }).toISO({ suppressMilliseconds: true })),
    );
  },
);

function read(text, calendar = BERLIN) {
  let complaint;
  const value = instant(calendar).read(text, (cause, fix) => {
    complaint = `${cause} ${fix}`;
  });
  return complaint ?? new Date(value).toISOString();
}

test.each([
  "2026-10-24 14:00",
  "2026-10-24T14:00:00.000",
  "2026-10-24 14:00:00+02:00",
  "2026-10-24T12:00Z",
  "2026-10-24 12:00:00 UTC",
  "2026-10-24T07:00-0500",
  "2026/10/24 14:00",
  "24.10.2026 14:00",
  "24/10/2026 14:00",
  "10/24/26 2:00 PM",
  "24-Oct-2026 14:00",
  "46319.58333",
  "46319,583333333",
])("%s is read", (text) => expect(read(text)).toBe("2026-10-24T12:00:00.000Z"));

test("a date alone is the start of that scheduling day", () => {
  expect(read("2026-10-25", { ...BERLIN, dayStart: "06:00" })).toBe("2026-10-25T05:00:00.000Z");
});

test.each([
  ["2026-10-25 02:30", /comes twice.*02:30:00\+02:00 for the first.*02:30:00\+01:00 for the second/],
  ["2026-03-29 02:30", /clocks go forward/],
  ["03/04/2026 10:00", /day or the month first/],
  ["2026-02-30 10:00", /not a date and time/],
  ["2026-10-24 24:30", /not a date and time/],
  ["17", /not a date and time/],
])("%s is refused", (text, message) => expect(read(text)).toMatch(message));
