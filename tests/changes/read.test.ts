import { expect, test } from "vitest";
import { changesWithin, halfAt, priceAt } from "../../lib/case/changes.js";
import { contractDigest } from "../../lib/case/contract.js";
import { range } from "../../lib/numbers.js";
import { fingerprint } from "../../lib/operator/fingerprint.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { checkCase } from "../../toolkit/case/check.js";
import { caseOf, WINDY } from "../support/small-case.js";

const HEADER = "table,id,column,value,from,to";
const DATED = WINDY["contract.yaml"].replace(
  "periodsPerDay: 2",
  "periodsPerDay: 24\nfirstDay: 2026-10-25\ntimeZone: Europe/Berlin",
);
const STEADY = {
  "power/renewables.csv": "id,bus,capacity,profile\nW,a,150,",
  "power/profiles.csv": "period,wind\n1,1",
};
const priced = (contract, prices) => contract.replace("price: 20", `price: 20, prices: [${prices}]`);
const power = (rows, contract = WINDY["contract.yaml"]) =>
  readPowerCase(
    caseOf({ ...WINDY, ...STEADY, "contract.yaml": contract, "power/changes.csv": `${HEADER}\n${rows}` }),
  );
const maximums = (half, periods) => range(periods).map((period) => halfAt(half, period).units[0].maxOutput);

test("a change holds from its start up to, but not at, its end, across a clock change", () => {
  const half = power(
    "units,G,p_max,60,2026-10-25T02:00+01:00,2026-10-25 04:00\nunits,G,p_max,70,2026-10-26,",
    DATED,
  );
  expect(maximums(half, 27)).toEqual([100, 100, 100, 60, 60, ...range(20).map(() => 100), 70, 70]);
});

test("of overlapping changes the later start holds, and then the shorter, in any order of rows", () => {
  const rows = ["units,G,p_max,80,2,", "units,G,p_max,90,4,6", "units,G,p_max,10,2,3"];
  expect(maximums(power(rows.join("\n")), 7)).toEqual([100, 10, 80, 90, 90, 80, 80]);
  expect(power(rows.toReversed().join("\n"))).toEqual(power(rows.join("\n")));
});

test("a period takes the tightest value that holds in any part of it", () => {
  const span = "2026-10-25T00:20+02:00,2026-10-25T02:10+02:00";
  expect(maximums(power(`units,G,p_max,60,${span}`, DATED), 4)).toEqual([60, 60, 60, 100]);
  expect(maximums(power(`units,G,p_max,120,${span}`, DATED), 4)).toEqual([100, 120, 100, 100]);
  const out = power("units,G,available,0,2026-10-25 01:20,2026-10-25 01:25", DATED);
  expect(range(3).map((period) => halfAt(out, period).units[0].out)).toEqual([undefined, true, undefined]);
});

test("what follows from a changed cell changes with it", () => {
  const [unit] = halfAt(power("Units.csv,G,P Min,30,1,"), 0).units;
  expect(unit).toMatchObject({ minOutput: 30, startupLimit: 30, shutdownLimit: 30 });
});

test.each([
  [
    "unitz,G,p_max,1,1,",
    'column table: This half has no table "unitz" that can change over time. Did you mean "units"?',
  ],
  ["units,X,p_max,1,1,", 'column id: units.csv has no id "X".'],
  ["units,G,pmx,1,1,", 'column column: units.csv has no column "pmx". Did you mean "p_max"?'],
  [
    "units,G,min_up,1,1,",
    "column column: min_up of units.csv cannot change over time. Change one of: available, p_min",
  ],
  ["units,G,ramp_up,-1,1,", "column value: -1 is not allowed here."],
  ["units,G,p_max,,1,", "column value: The value is missing."],
  ["units,G,available,0.5,1,", 'column value: "0.5" is neither 0 nor 1.'],
  ["units,G,p_min,150,1,", "column value: p_min (150) is above p_max (100)."],
  ["units,G,p_max,1,3,3", "column to: The change ends no later than it starts."],
  [
    "units,G,p_max,1,2026-10-25,",
    'column from: "2026-10-25" is a date, but the case has no dates. Add firstDay',
  ],
  ["units,G,p_max,1,0,", "column from: 0 is not allowed here."],
])("%s is refused at its row", (row, message) => {
  expect(() => power(row)).toThrow(`changes.csv, row 2, ${message}`);
});

test("two values for one span, an hour that comes twice, and a node out are refused", () => {
  expect(() => power("units,G,p_max,1,1,\nunits,G,p_max,2,1,")).toThrow(
    "row 3, column value: Row 2 gives another",
  );
  expect(() => power("units,G,p_max,1,2026-10-25 02:00,", DATED)).toThrow(/column from: .* comes twice/);
  const gas = caseOf({ ...WINDY, "gas/changes.csv": `${HEADER}\nnodes,town,available,0,1,` });
  expect(() => readGasCase(gas)).toThrow(
    "A row of nodes.csv cannot be out of service. Change one of: pressure_min",
  );
});

test("a price holds from its time until the next, and the two sides must agree on it", () => {
  const text = priced(DATED, "{ from: 2026-10-27, price: 40 }, { from: 2026-10-26, price: 30 }");
  const { contract } = power("", text);
  expect([24, 25, 48, 49].map((period) => priceAt(contract.units[0], period))).toEqual([20, 30, 30, 40]);
  expect(contractDigest(contract)).not.toBe(contractDigest(power("", text.replace("40", "41")).contract));
  expect(() => checkCase(caseOf({ ...WINDY, "contract.yaml": DATED, "gas/contract.yaml": text }))).toThrow(
    /prices: The contract differs between the two sides/,
  );
  expect(() => power("", priced(DATED, "{ from: 2026-10-26 00:30, price: 1 }"))).toThrow("inside a period");
  expect(() =>
    power("", priced(WINDY["contract.yaml"], "{ from: 2, price: 1 }, { from: 2, price: 2 }")),
  ).toThrow("already gives a price");
});

test("tomorrow's outage or price, or a new end for today's, leaves today's fingerprint as it was", () => {
  const same = (one, other) => [1, 2].map((days) => fingerprint(one, days) === fingerprint(other, days));
  expect(same(power(""), power("units,G,available,0,3,"))).toEqual([true, false]);
  expect(same(power(""), power("", priced(WINDY["contract.yaml"], "{ from: 3, price: 1 }")))).toEqual([
    true,
    false,
  ]);
  expect(same(power("units,G,p_max,5,2,"), power("units,G,p_max,5,2,4"))).toEqual([true, false]);
  expect(same(power(""), power("units,G,available,0,2,3"))).toEqual([false, false]);
});

test("the part of a half that bears on a span keeps what is in force in it and just before it", () => {
  const half = power("units,G,p_max,10,1,3\nunits,G,p_max,20,5,6\nunits,G,p_max,30,7,8\nunits,G,p_max,40,9,");
  expect(maximums(changesWithin(half, 5, 8), 9)).toEqual([100, 100, 100, 100, 20, 100, 30, 100, 100]);
  expect(changesWithin(half, 3, 4)).toEqual(power(""));
});
