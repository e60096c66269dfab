import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { itemAt, priceAt } from "../../lib/case/changes.js";
import { range } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { horizonOf, profileAt } from "../../lib/time/horizon.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { readCaseText, withCaseText } from "../../toolkit/scenarios/case-text.js";
import { applyChanges, checkChanges } from "../../toolkit/scenarios/change.js";
import { sixBusWith } from "../cases/support.js";
import { describeShared, SHARED, SIX_BUS } from "../support/folders.js";
import { edit, shortCase } from "../support/short-case.js";

const read = (folder, { gasVariant } = {}) => ({
  gas: readGasCase(folder, gasVariant),
  power: readPowerCase(folder),
});

function changed(folder, changes, given = {}) {
  const settings = runSettingsSchema.parse(given);
  const text = applyChanges(readCaseText(folder, settings), Object.entries(changes), settings);
  return withCaseText(text, (copy) => read(copy, settings));
}

function onDay({ contract }, profile, day = 1) {
  const horizon = horizonOf(contract, { day });
  return horizon.periods.map((t) => profileAt(horizon, profile, t));
}

/** Three days from 2026-10-24 in Berlin, whose second has 25 hours. The load counts the hours, in thousandths. */
function datedCase() {
  const hours = range(73).map(
    (t) => `${new Date(Date.UTC(2026, 9, 23, 22 + t)).toISOString()},${t / 1000},0.5`,
  );
  const folder = sixBusWith({ "power/profiles.csv": ["time,load,wind", ...hours].join("\n") });
  appendFileSync(join(folder, "contract.yaml"), "firstDay: 2026-10-24\ntimeZone: Europe/Berlin\n");
  return folder;
}

test("with no changes, a case that is written out again reads as it did", () => {
  const awkward = sixBusWith({
    "gas/wells.csv": "ID;Node;Min;Max;Cost;notes\n'=S1;4;2.000;5.000;3,125;x\nnull;6;1500;6000;2,6;\n",
    "contract.yaml": [/- \{ id: G1(.*)\n.*/, "- &first { id: G1$1\n  - { id: G2, <<: *first, maxGas: 1765 }"],
  });
  const bundled = readdirSync(join(packageRoot, "cases")).map((name) => join(packageRoot, "cases", name));
  for (const folder of [...bundled, awkward, datedCase()]) expect(changed(folder, {})).toEqual(read(folder));
  const congested = { gasVariant: "congested" };
  expect(changed(SIX_BUS, {}, congested)).toEqual(read(SIX_BUS, congested));
});

describeShared("third-party cases", () => {
  test.each(["rts24-linepack", "peru-national"])("%s reads as it did", (name) => {
    const folder = join(SHARED, "cases", name);
    expect(changed(folder, {})).toEqual(read(folder));
  });
});

test("cells, absent columns, settings and the contract are set, and then scaled, in any order", () => {
  const { gas, power } = changed(
    SIX_BUS,
    {
      "scale.gas.pipes.*.flow_max": "1.1",
      "gas.pipes.2.flow_max": "100",
      "gas.pipes.*.flow_max": "5000",
      "power.lines.1.emergency_limit": "250",
      "power.profiles.2.wind": "0.25",
      "power.settings.demandResponse.minSatisfaction": "0.9",
      "scale.power.settings.sheddingCost": "2",
      "contract.units.G1.price": "4",
      "scale.contract.units.*.price": "2",
      "contract.currency": "EUR",
    },
    { gasVariant: "congested" },
  );
  // The variant names pipes 1 and 4 singly, so the value for every row passes them by.
  expect(gas.pipes.map(({ maxFlow }) => maxFlow)).toEqual([4180, 110, 5500, 2090, 5500]);
  expect(power.lines.map(({ emergencyLimit }) => emergencyLimit).slice(0, 2)).toEqual([250, undefined]);
  expect(power.renewables[0].profile.slice(0, 2)).toEqual([0.44, 0.25]);
  expect(power).toMatchObject({
    sheddingCost: 2000,
    demandResponse: { minSatisfaction: 0.9, maxPriceChange: 0.4 },
  });
  expect(gas.contract).toMatchObject({ currency: "EUR", units: [{ price: 8 }, { price: 7 }, { price: 7 }] });
});

test("a later first day moves profiles, changes and prices, and scaling reaches their dated values", () => {
  const folder = shortCase();
  edit(
    folder,
    "contract.yaml",
    "price: 3.5 }",
    "price: 3.5, prices: [{from: 2, price: 4}, {from: 3, price: 5}, {from: 7, price: 6}] }",
  );
  const changes = "table,id,column,value,from,to\nloads,D3,demand,70,4,7\nloads,D4,demand,1,1,5\n";
  appendFileSync(join(folder, "power/changes.csv"), changes);
  const scales = { "scale.power.loads.D3.demand": "2", "scale.contract.units.G1.price": "10" };
  const [{ power: before }, { power }] = [read(folder), changed(folder, { firstDay: "2", ...scales })];
  expect(onDay(power, power.loads[0].profile)).toEqual(onDay(before, before.loads[0].profile, 2));
  expect(range(4).map((t) => itemAt(power.loads[0], t).demand)).toEqual([140, 140, 128, 128]);
  expect(power.loads[1].changes).toBeUndefined();
  expect(range(4).map((t) => priceAt(power.contract.units[0], t))).toEqual([50, 50, 60, 60]);
});

test("a dated case starts on a date, and forecasts and outages count its periods from there", () => {
  const { power } = changed(datedCase(), {
    firstDay: "2026-10-25",
    "forecast.power.loads.D3": [...Array(24).fill(1), 2].join(" "),
    outages: "power.units.G2@4-5",
  });
  const hours = range(25).map((t) => (24 + t) / 1000);
  expect(onDay(power, power.loads[0].profile)).toEqual(hours.with(24, 0.096));
  expect(onDay(power, power.loads[1].profile)).toEqual(hours);
  expect(range(25).filter((t) => itemAt(power.units[1], t).out)).toEqual([3, 4]);
});

test("a forecast does not repeat with its profile, reaches constant rows, and keeps wind within capacity", () => {
  const factors = range(48)
    .map((t) => (t < 24 ? 1 : 2))
    .join(" ");
  const folder = sixBusWith({ "gas/loads.csv": ["900,homes", "900,"] });
  const forecasts = { "forecast.gas.loads.*": factors, "forecast.power.renewables.*": factors };
  const { gas, power } = changed(
    folder,
    { ...forecasts, outages: "gas.wells.S1; gas.pipes.4@48-48" },
    { days: 2 },
  );
  const firstHours = (half, { profile }) => [1, 2].map((day) => onDay(half, profile, day)[0]);
  expect(gas.loads.slice(0, 2).map((load) => firstHours(gas, load))).toEqual([
    [1, 2],
    [0.63, 1.26],
  ]);
  expect(onDay(power, power.renewables[0].profile, 2).slice(0, 2)).toEqual([0.88, 1]);
  expect([0, 47].map((t) => itemAt(gas.wells[0], t).maxOutput)).toEqual([0, 0]);
  expect(range(49).filter((t) => itemAt(gas.pipes[3], t).out)).toEqual([47]);
});

test.each([
  ["gas.pipes.9.flow_max", "1", 'no row "9"'],
  ["gas.pipe.1.flow_max", "1", 'Did you mean "pipes"'],
  ["gas.pipes.1.flowmx", "1", 'Did you mean "flow_max"'],
  ["gas.pipes.1.flow_max", "-1", "-1 is not allowed"],
  ["gas.pipes.1.id", "7", "cannot change"],
  ["scale.gas.pipes.*.flow_max", "2", "no number here"],
  ["scale.gas.pipes.*.from", "2", "no quantity"],
  ["contract.units.G9.price", "1", 'no "G9"'],
  ["contract.units.G1.prise", "1", "no such key"],
  ["power.settings.__proto__.sheddingCost", "1", "no such key"],
  ["firstDay", "2026-01-01", "no dates"],
  ["forecast.power.loads.*", "1 1", "2 factors"],
  ["outages", "power.units.G1@5-2", "no outage"],
  ["outages", "power.buses.1", "no table"],
])("%s = %s is refused, and is named among sound changes", (input, value, words) => {
  const changes = [
    ["gas.wells.S1.cost", "3"],
    [input, value],
  ];
  const { flaws } = checkChanges(readCaseText(SIX_BUS, {}), changes, runSettingsSchema.parse({}));
  expect(flaws.map((flaw) => `${flaw.input} ${flaw.cause} ${flaw.fix}`)).toEqual([
    expect.stringContaining(words),
  ]);
  expect(flaws[0].input).toBe(input);
});
