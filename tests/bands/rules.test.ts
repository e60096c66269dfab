import { expect, test } from "vitest";
import { fingerprint } from "../../lib/operator/fingerprint.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { bandedDay } from "../../services/gno/model/bands/edges.js";
import { settleGas } from "../../services/gno/model/bands/settle.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { gasPeriods } from "../../services/gno/model/period.js";
import { offerSharedLimits } from "../../services/gno/model/shared-limits.js";
import { carryGasState, gasDayOf, gasStateAfter, offerDayOf } from "../../services/gno/server/day.js";
import { checkCase } from "../../toolkit/case/check.js";
import { solveGasAlone } from "../../toolkit/days/gas-alone.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { SIX_BUS } from "../support/folders.js";
import { solveInProcess } from "../support/in-process.js";
import { caseOf } from "../support/small-case.js";
import { datedSixBus } from "../time/support.js";
import { loadsOf, TOWN, WITH_LINEPACK, withBands, withoutBands } from "./support.js";

function town(files = {}) {
  const folder = caseOf({ ...TOWN, ...files });
  return { gas: readGasCase(folder), power: readPowerCase(folder) };
}

function firstDay(gas, chosen = {}) {
  return { gas, day: 1, ranks: [0.5], settings: runSettingsSchema.parse(chosen) };
}

const demands = (day) => gasPeriods(day).map(({ demand }) => demand[0]);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 3));
const wellsFrom = (least: number) => ({ "gas/wells.csv": `id,node,min,max,cost\nS,town,${least},150,15` });

test("a band holds its bottom and not its top, through dated changes and outages", () => {
  const { gas } = town({
    "gas/loads.csv": loadsOf("homes,town,900,homes,25,18"),
    "gas/profiles.csv": "period,homes\n1,0.7\n2,0.6999\n3,1\n4,1",
    "gas/changes.csv": "table,id,column,value,from,to\nloads,homes,demand,20,3,4\nloads,homes,available,0,4,",
  });
  const top = bandedDay(firstDay(gas, { lookAhead: 2 }));
  expect(demands(top)).toEqual(near([648, 630, 36, 18]));
  expect(demands({ ...top, ...top.bottom })).toEqual(near([630, 612, 18, 0]));
});

test("the bands of a dated case follow its periods through a clock change", () => {
  const gas = withBands(readGasCase(datedSixBus(73)), 0.03);
  const day = { ...firstDay(gas, { lookAhead: 3 }), day: 2 };
  const tops = demands(day).map((demand) => 27 * (Math.floor(demand / 27 + 1e-9) + 1));
  expect(tops).toHaveLength(28);
  expect(demands(bandedDay(day))).toEqual(near(tops));
});

test("limits come from the top of a band, and minimum takes from its bottom", () => {
  const day = bandedDay(firstDay(town(wellsFrom(120)).gas));
  expect(offerLimits(day)).toEqual([near([40, 40])]);
  const { limits, shared } = offerSharedLimits(day).offer;
  expect(limits).toEqual([near([40, 40])]);
  expect(shared).toEqual([0, 1].map((t) => ({ t, weights: [-1], bound: expect.closeTo(-20, 3) })));
});

test("a network that holds gas also takes its minimum takes from the bottom", () => {
  const { gas } = town({ ...WITH_LINEPACK, "gas/wells.csv": "id,node,min,max,cost\nS,coast,120,150,15" });
  const { spanning } = offerSharedLimits(bandedDay(firstDay(gas))).offer;
  const bounds = (sign) =>
    spanning.filter(({ terms }) => terms.every(({ weight }) => weight === sign)).map(({ bound }) => bound);
  expect(Math.min(...bounds(1))).toBeCloseTo(80, 1);
  expect(Math.min(...bounds(-1))).toBeCloseTo(-40, 1);
});

test("the room for an injection comes from the bottom", () => {
  const { gas } = town({
    ...wellsFrom(80),
    "contract.yaml": `${TOWN["contract.yaml"]}\ninjections: [{ id: E, maxGas: 45, price: 10 }]`,
    "gas/injections.csv": "id,node\nE,town",
    "power/electrolysers.csv": "id,bus,p_max,gas_per_mwh\nE,a,100,0.5",
  });
  expect(offerLimits(bandedDay(firstDay(gas)))).toEqual([near([40, 40]), near([20, 20])]);
});

test.each([
  ["top", 43],
  ["bottom", 18],
])("the %s refuses a consumption that the true load could take", (edge, burnt) => {
  const { gas } = town(wellsFrom(120));
  const plan = [[burnt, burnt]];
  expect(settleGas(firstDay(withoutBands(gas)), plan, plan).feasible).toBe(true);
  const { feasible, accepted, notes, tables } = settleGas({ ...firstDay(gas), lastOffer: true }, plan, plan);
  expect([feasible, accepted]).toEqual([false, false]);
  expect(notes[0]).toContain(`The ${edge} of the privacy bands refuses`);
  expect(tables["gas/loads"].map(({ served }) => served)).toEqual(near([104, 104]));
});

test("a true dispatch that fails all the same is noted, and changes no message", async () => {
  // Load on the hill relieves the capped pipe, so the worst case has it low and the town's load high.
  const ring = (hill: number, homes: number) =>
    town({
      "gas/nodes.csv": "id,pressure_min,pressure_max\ncoast,30,70\nhill,30,70\ntown,30,70",
      "gas/pipes.csv": "id,from,to,weymouth,flow_max\nA,coast,hill,10,\nB,coast,town,10,\nC,hill,town,10,15",
      "gas/wells.csv": "id,node,min,max,cost\nS,coast,0,500,15",
      "gas/loads.csv": loadsOf(`farms,hill,${hill},,25,10`, `homes,town,${homes},,25,10`),
    });
  const [mild, worst] = [[], []];
  const settings = { method: "shared", days: 2 };
  const delivered = await solveInProcess(ring(109, 101), settings, mild);
  const failed = await solveInProcess(ring(101, 109), settings, worst);
  expect(delivered.summary.days.map(({ status }) => status)).toEqual(["ok", "ok"]);
  expect(failed.summary.days[0]).toMatchObject({ status: "gas-infeasible", exchanges: 1 });
  expect(failed.summary.days[0].notes.join()).toMatch(
    /cannot be delivered with the true load.*pipe C flow_max/,
  );
  expect(worst).toEqual(mild);
});

test("the true dispatch keeps in store what the next offer counts on", () => {
  // The store's gas saves most today, but at the top of the band the look-ahead needs all of it.
  const { gas } = town({
    "gas/profiles.csv": "period,homes\n1,1\n2,1\n3,1.5\n4,1.5",
    "gas/storage.csv": "id,node,capacity,initial,final,cost\nV,town,20,20,0,1",
    "gas/changes.csv": "table,id,column,value,from,to\nwells,S,cost,16,1,3",
  });
  const plan = [[0, 0, 0, 0]];
  const { carried, heldAtEdges } = settleGas(firstDay(gas, { lookAhead: 2 }), plan, plan);
  expect(heldAtEdges.top.storage).toEqual([["V", expect.closeTo(20, 3)]]);
  expect(carried.storage).toEqual([["V", expect.closeTo(20, 3)]]);
});

test("offers do not learn the true levels when the bands are taken away", () => {
  const secondDay = (demand: number) => {
    const { gas } = town({
      ...wellsFrom(120),
      "gas/loads.csv": loadsOf(`homes,town,${demand},homes,25,10`),
      "gas/storage.csv": "id,node,capacity,initial\nV,town,100,0",
    });
    const plan = [[0, 0]];
    const after = gasStateAfter({ ranks: [0.5] }, settleGas(firstDay(gas), plan, plan));
    const half = { ...gas, loads: withoutBands(town().gas).loads };
    const book = { ...firstDay(half), half, day: 2, state: carryGasState(after, gas, half) };
    return { level: gasDayOf(book).carried.storage[0][1], limits: offerLimits(offerDayOf(book)) };
  };
  const [low, high] = [secondDay(101), secondDay(109)];
  expect([low.level, high.level]).toEqual(near([38, 22]));
  expect(high.limits).toEqual(low.limits);
});

test("the gas side alone offers the bands' limits, and joint says that it ignores them", async () => {
  const halves = town();
  const alone = solveGasAlone(halves.gas, runSettingsSchema.parse({}));
  expect(alone.summary.delivered).toBeCloseTo(80, 3);
  expect(verifyResult(alone, { gas: halves.gas }).passed).toBe(true);
  const joint = await solveInProcess(halves, { method: "joint" });
  expect(joint.tables[0]["gas/offtakes"].map(({ delivered }) => delivered)).toEqual(near([46, 46]));
  expect(joint.summary.days[0].notes.join()).toContain("ignores privacy_band");
});

test("an empty band or one of 0 leaves the case's fingerprint as it was", () => {
  const printOf = (loads: string) => fingerprint(town({ "gas/loads.csv": loads }).gas, 2);
  const plain = printOf("id,node,demand,profile,price\nhomes,town,104,homes,25");
  const [empty, zero, ten] = ["", "0", "10"].map((band) =>
    printOf(loadsOf(`homes,town,104,homes,25,${band}`)),
  );
  expect([empty, zero]).toEqual([plain, plain]);
  expect(ten).not.toBe(plain);
});

test.each([
  ["-1", "-1 is not allowed"],
  ["1e-300", "hides nothing"],
])("a band of %s is refused at its cell", (band, cause) => {
  const read = () => town({ "gas/loads.csv": loadsOf(`homes,town,104,homes,25,${band}`) });
  expect(read).toThrow(new RegExp(`loads.csv.*2.*privacy_band.*${cause}`, "s"));
});

test("a load with no band that shares a banded load's profile gets a warning", () => {
  const warnings = (band: string) => {
    const loads = loadsOf("homes,town,104,homes,25,10", `shops,town,5,homes,25,${band}`);
    return checkCase(caseOf({ ...TOWN, "gas/loads.csv": loads }), { days: 1 });
  };
  expect(warnings("")).toEqual([expect.stringMatching(/load "shops" has no privacy band.*"homes"/)]);
  expect(warnings("1")).toEqual([]);
});

test("bands of 2% of each peak cost under 0.2% on congested six-bus by shared", async () => {
  const [open, power] = [readGasCase(SIX_BUS, "congested"), readPowerCase(SIX_BUS)];
  const gas = withBands(open, 0.02);
  const banded = await solveInProcess({ gas, power }, { method: "shared" });
  const plain = await solveInProcess({ gas: open, power }, { method: "shared" });
  expect(verifyResult(banded, { gas, power }).passed).toBe(true);
  const excess = banded.summary.electricityCost / plain.summary.electricityCost - 1;
  expect(excess).toBeGreaterThan(0);
  expect(excess).toBeLessThan(0.002);
});
