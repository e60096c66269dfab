import { expect, test } from "vitest";
import { readPowerCase } from "../../services/eno/case/read.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { hourlyCosts } from "../../toolkit/report/hourly-costs.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { solveInProcess } from "../support/in-process.js";
import { caseOf, SLOW_UNIT } from "../support/small-case.js";
import { column, dayOf, unit } from "./support.js";

/** 50 MW of load and 40 of reserve, from one unit that burns `P²/10`. */
function curvedDay(changes) {
  const curve = { kind: "quadratic", a: 0, b: 0, c: 0.1 };
  const reserves = [{ id: "R", requirement: 40, profile: [1] }];
  return dayOf([50], [unit("G", { fuel: "gas", curve })], { reserves, reserveNeedsGas: true, ...changes });
}

test.each([
  ["its own limit", { limits: [[640]], shared: [] }],
  ["a shared limit", { limits: [[1000]], shared: [{ t: 0, weights: [2], bound: 1280 }] }],
])("gas for 80 MW under %s leaves 30 MW of reserve", (_, offer) => {
  const priced = scheduleDay(curvedDay({ reserveShortfallCost: 100 }), offer);
  expect(column(priced, "demand", "reserve_shortfall")).toEqual([10]);
  expect(priced.totals.electricityCost).toBeCloseTo(250 + 1000, 3);
  expect(priced.notes).toEqual([
    "Reserve is up to 10 MW short, in period 1. That adds 1000.00 to the generation cost.",
  ]);

  expect(scheduleDay(curvedDay({}), offer).totals.loadShed).toBeCloseTo(10, 4);
  expect(scheduleDay(curvedDay({ reserveNeedsGas: undefined }), offer).totals.loadShed).toBe(0);
  const tooMuch = curvedDay({ reserves: [{ id: "R", requirement: 90, profile: [1] }] });
  expect(() => scheduleDay(tooMuch, offer)).toThrow(/reserve is 10 MW short.*unit G \(gas limits,/);
});

/** Two units share 80 t/h, at 1 t a MWh, for 50 MW of load and 40 of reserve. */
function scarceGas(settings) {
  const [header] = SLOW_UNIT["power/units.csv"].split("\n");
  const folder = caseOf({
    ...SLOW_UNIT,
    "contract.yaml": `format: 1\nname: scarce\nperiodsPerDay: 2\ngasUnit: t
      units: [{ id: A, maxGas: 100, price: 10 }, { id: B, maxGas: 100, price: 10 }]`,
    "gas/wells.csv": "id,node,min,max,cost\nS,town,0,180,5",
    "gas/offtakes.csv": "id,node,credit_rank\nA,town,\nB,town,",
    "power/settings.yaml": `format: 1\nsheddingCost: 1000\n${settings}`,
    "power/units.csv": `${header}\nA,a,gas,0,100,0,1,0,,,,,,24,,,\nB,a,gas,0,100,0,1,0,,,,,,24,,,`,
    "power/loads.csv": "id,bus,demand,profile\nD,a,50,",
    "power/reserves.csv": "id,requirement,profile\nR,40,",
  });
  return { gas: readGasCase(folder), power: readPowerCase(folder) };
}

const BOTH = "reserveNeedsGas: true\nreserveShortfallCost: 100";

test.each([
  ["co", "reserve"],
  ["do", "reserve"],
  ["shared", "shared-limit"],
])("%s pays for the reserve that it cannot fuel, and the verifier insists", async (method, rule) => {
  const halves = scarceGas(BOTH);
  const result = await solveInProcess(halves, { method });
  const broken = (power) =>
    new Set(verifyResult(result, { ...halves, power }).violations.map(({ rule }) => rule));
  expect(result.summary.electricityCost).toBeCloseTo(2 * (500 + 1000), 0);
  expect(hourlyCosts(result, halves.power)[0][0]).toBeCloseTo(1500, 0);
  expect(broken(halves.power)).toEqual(new Set());
  expect(broken({ ...halves.power, reserveShortfallCost: undefined })).toEqual(
    new Set(["reserve", "totals"]),
  );

  result.tables[0]["power/units"][0].reserve += 1;
  expect(broken(halves.power)).toContain(rule);
  expect(broken({ ...halves.power, reserveNeedsGas: undefined })).toEqual(new Set());
});
