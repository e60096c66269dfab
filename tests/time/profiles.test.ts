import { expect, test } from "vitest";
import { describeCase } from "../../cli/case/describe.js";
import { range } from "../../lib/numbers.js";
import { matchesFingerprint, runFingerprint } from "../../lib/operator/fingerprint.js";
import { horizonOf, profileAt } from "../../lib/time/horizon.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { checkCase, checkEverything } from "../../toolkit/case/check.js";
import { original, problemsOf, sixBusWith } from "../cases/support.js";
import { SIX_BUS } from "../support/folders.js";
import { datedSixBus, sixBusIn, stamped, times, ZONE } from "./support.js";

const AUTUMN = { firstDay: "2026-10-25", timeZone: ZONE };
const PLAIN = "yyyy-MM-dd HH:mm";
const HOURS = times("2026-10-25", 25);
const plain = (stamps) => stamps.map((time) => time.toFormat(PLAIN));

/** A case whose load profile counts the rows from 1. */
function counting(stamps: string[], terms = {}, header = "time", mark = ",") {
  const rows = stamps.map((stamp, i) => [stamp, i + 1, 0].join(mark));
  const text = [[header, "load", "wind"].join(mark), ...rows].join("\n");
  return sixBusIn({ ...AUTUMN, ...terms }, { "power/profiles.csv": text });
}

function dayOf(folder: string, day = 1) {
  const { contract, loads } = readPowerCase(folder);
  const horizon = horizonOf(contract, { day });
  return horizon.periods.map((t) => profileAt(horizon, loads[0].profile, t));
}

const serial = (time) => (time.toMillis() + time.offset * 60_000) / 86_400_000 + 25_569;

test.each([
  ["ISO with offsets", (time) => time.toISO()],
  ["UTC", (time) => time.toUTC().toISO()],
  ["pandas' unnamed index", (time) => time.toFormat("yyyy-MM-dd HH:mm:ssZZ"), ""],
  ["local times, with the repeated hour in order", (time) => time.toFormat(PLAIN), "Timestamp"],
  ["stamps under period", (time) => time.toFormat(PLAIN), "period"],
  ["pandas' row numbers", (time, i) => `${i},${time.toISO()}`, ",snapshot"],
  ["a date and a time apart", (time) => time.toFormat("yyyy-MM-dd,HH:mm"), "Date,Time"],
  ["a German sheet", (time) => time.toFormat("dd.MM.yyyy HH:mm"), "Zeit", ";"],
  ["an American sheet", (time) => time.toFormat("M/d/yyyy h:mm a")],
  ["midnight as a bare date", (time) => time.toFormat(time.hour ? PLAIN : "yyyy-MM-dd")],
  ["serial numbers", (time) => serial(time).toFixed(5)],
])("a day of 25 hours is read from %s", (_, format, header = "time", mark = ",") => {
  expect(dayOf(counting(HOURS.map(format), {}, header, mark))).toEqual(range(25).map((t) => t + 1));
});

test("a finer series is averaged, and a coarser one is held", () => {
  expect(dayOf(counting(plain(times("2026-10-25", 100, 15))))).toEqual(range(25).map((t) => 4 * t + 2.5));
  const quarters = { periodsPerDay: 96, periodMinutes: 15 };
  expect(dayOf(counting(plain(HOURS), quarters))).toEqual(range(100).map((t) => Math.floor(t / 4) + 1));
  const [first, second] = dayOf(counting(plain(times("2026-10-25", 150, 10)), quarters));
  expect([first, second].map((mean) => mean.toFixed(9))).toEqual(
    [4 / 3, 8 / 3].map((mean) => mean.toFixed(9)),
  );
  const days = counting(["2026-10-23", "2026-10-24", "2026-10-25"], {
    firstDay: "2026-10-24",
    dayStart: "06:00",
  });
  expect([dayOf(days), dayOf(days, 2)]).toEqual([Array(25).fill(2), Array(24).fill(3)]);
});

test("dates such as 01/11 are read only where the column shows their order", () => {
  const slashed = (hours) => times("2026-11-01", hours).map((time) => time.toFormat("dd/MM/yyyy HH:mm"));
  expect(dayOf(counting(slashed(48), { firstDay: "2026-11-01" }), 2)[0]).toBe(25);
  expect(problemsOf(counting(slashed(24), { firstDay: "2026-11-01" }))).toEqual([
    expect.stringMatching(/profiles.csv:2:time .* may have the day or the month first/),
  ]);
});

test.each([
  [plain(HOURS).toSpliced(8, 1), /:10:time The row for 2026-10-25 07:00 is missing/],
  [plain(HOURS).toSpliced(8, 0, "2026-10-25 07:00"), /:11:time 2026-10-25 07:00 appears twice/],
  [plain(HOURS).toSpliced(3, 1), /:4:time "2026-10-25 02:00" comes twice in Europe\/Berlin/],
  [["2026-03-29 01:00", "2026-03-29 02:00"], /:3:time There is no "2026-03-29 02:00"/],
  [plain(HOURS).with(9, "noon"), /:11:time "noon" is not a date and time/],
  [plain(HOURS).slice(1), /from 2026-10-25 01:00 to 2026-10-26 00:00, and cover no whole day/],
])("a faulty time column gets one message: %#", (stamps, message) => {
  expect(problemsOf(counting(stamps))).toEqual([expect.stringMatching(message)]);
});

test.each([
  [{ periodMinutes: 20 }, /periodMinutes .* Write 5, 10, 15, 30 or 60/],
  [{ ...AUTUMN, periodMinutes: 15 }, /A dated day has 96 periods of 15 minutes, not 24/],
  [{ ...AUTUMN, timeZone: "Berlin" }, /Did you mean "Europe\/Berlin"/],
  [{ ...AUTUMN, firstDay: "2026-02-30" }, /is not a date/],
  [{ timeZone: ZONE }, /Add firstDay/],
])("a faulty calendar gets one message: %j", (terms, message) => {
  expect(problemsOf(sixBusIn(terms))).toEqual([expect.stringMatching(message)]);
});

test("time stamps need a dated case, and a numbered table may have a profile called time", () => {
  expect(problemsOf(sixBusWith({ "gas/profiles.csv": stamped("gas", HOURS) }))[0]).toMatch(/has no dates/);
  const folder = sixBusWith({
    "power/profiles.csv": ["wind", "time"],
    "power/renewables.csv": [/,wind/, ",time"],
  });
  expect(readPowerCase(folder)).toEqual(readPowerCase(SIX_BUS));
});

test("numbered rows follow the clock in a dated case", () => {
  const [hours, folder] = [dayOf(SIX_BUS), sixBusIn(AUTUMN)];
  expect([dayOf(folder), dayOf(folder, 2)]).toEqual([hours.toSpliced(2, 0, hours[2]), hours]);
});

test("a dated profile never wraps, and a numbered one says when it does", () => {
  const folder = datedSixBus(50);
  expect(checkCase(folder, { days: 2, lookAhead: 1 })).toEqual([]);
  expect(() => checkCase(folder, { days: 3 })).toThrow(
    /do not cover day 3 \(2026-10-26\). Add rows from 2026-10-26 01:00/,
  );
  expect(() => checkCase(folder, { days: 2, lookAhead: 2 })).toThrow(/the look-ahead of day 2/);
  expect(() => dayOf(folder, 3)).toThrow(/does not cover/);
  expect(() => checkCase(datedSixBus(50, { firstDay: "2026-10-23" }), { days: 1 })).toThrow(
    /not cover day 1/,
  );
  expect(checkCase(SIX_BUS, { days: 1 })).toEqual([]);
  expect(checkCase(SIX_BUS, { days: 2 })[0]).toMatch(
    /gas\/profiles.csv covers 1 day, so it starts again on day 2/,
  );
});

test("a run's fingerprint holds the 25th hour, and no later row", () => {
  const stored = runFingerprint(readPowerCase(datedSixBus(49)), { days: 2 });
  const longer = readPowerCase(datedSixBus(73));
  expect(matchesFingerprint(longer, 2, stored)).toBe(true);
  longer.loads[0].profile[48] += 0.1;
  expect(matchesFingerprint(longer, 2, stored)).toBe(false);
});

test("check gives the days and the peaks, and warns of slips", () => {
  const peak =
    Math.max(...dayOf(SIX_BUS)) * readPowerCase(SIX_BUS).loads.reduce((sum, { demand }) => sum + demand, 0);
  const text = describeCase(checkEverything(datedSixBus(50)));
  expect(text).toContain("cover 2 days (2026-10-24 to 2026-10-25).");
  expect(text).toContain(`load peaks at ${Math.round(peak)} MW`);
  const short = datedSixBus(49, {}, { "gas/profiles.csv": stamped("gas", times("2026-10-24", 24)) });
  expect(checkCase(short, { days: 1 })).toEqual([
    expect.stringMatching(/different spans: .* 1 day .* 2 days/),
  ]);
  const inMegawatts = sixBusWith({
    "power/profiles.csv": original("power/profiles.csv").replace(/[\d.]+\n$/, "40\n"),
  });
  expect(checkCase(inMegawatts, { days: 1 })).toEqual([
    expect.stringMatching(/renewable .* reaches 40, .* not MW/),
  ]);
});
