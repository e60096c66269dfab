import { expect, test } from "vitest";
import { range, total } from "../../lib/numbers.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { solveInProcess } from "../support/in-process.js";
import { runAndVerify } from "../support/runs.js";
import { caseOf } from "../support/small-case.js";

const HEADER = "table,id,column,value,from,to";

/** A day of `periods` alike hours that nothing ties together. Gas is scarce in the town, which six links feed. */
const meshed = (periods) => ({
  "contract.yaml": `format: 1
    name: meshed
    periodsPerDay: ${periods}
    gasUnit: t
    units: [{ id: G, maxGas: 200, price: 20 }, { id: H, maxGas: 200, price: 22 }]
    injections: [{ id: E, maxGas: 45, price: 10 }]`,
  "gas/settings.yaml": "format: 1\npressureUnit: bar",
  "gas/nodes.csv":
    "id,pressure_min,pressure_max\nfield,30,60\nboost,30,80\ntown,40,70\nport,30,70\nhigh,72,80\nyard,30,70",
  "gas/pipes.csv": "id,from,to,weymouth,flow_max\nP,field,town,1,\nQ,boost,town,1.5,",
  "gas/resistors.csv": "id,from,to,weymouth,flow_max\nR,field,town,0.25,",
  "gas/short_pipes.csv": "id,from,to,flow_max\nX,port,town,",
  "gas/valves.csv": "id,from,to,flow_max\nV,yard,town,",
  "gas/compressors.csv": "id,from,to,ratio_min,ratio_max,fuel_fraction\nC,field,boost,1,1.25,0.01",
  "gas/regulators.csv": "id,from,to,ratio_min,ratio_max\nD,high,town,0,1",
  "gas/wells.csv": "id,node,min,max,cost\nS,field,0,500,5\nT,port,0,20,7\nU,high,0,15,8\nY,yard,0,10,9",
  "gas/loads.csv": "id,node,demand,profile,price\nhomes,town,50,,25",
  "gas/offtakes.csv": "id,node,credit_rank\nG,town,\nH,town,",
  "gas/injections.csv": "id,node\nE,town",
  "power/settings.yaml": "format: 1\nsheddingCost: 1000",
  "power/buses.csv": "id\na\nb\nc\nd",
  "power/lines.csv": "id,from,to,reactance,limit\nab,a,b,0.1,\nbc,b,c,0.1,\nac,a,c,0.1,110\ncd,c,d,0.1,30",
  "power/units.csv": `id,bus,fuel,p_min,p_max,a,b,c,ramp_up,ramp_down,min_up,min_down,startup_cost,initial_hours,initial_output,startup_limit,shutdown_limit
    G,a,gas,0,200,0,1,0,,,,,,24,,200,200
    H,a,gas,0,200,0,1.1,0,,,,,,24,,200,200
    O,c,other,0,300,0,70,0,,,,,,24,,300,300`,
  "power/renewables.csv": "id,bus,capacity,profile\nW,d,60,",
  "power/loads.csv": "id,bus,demand,profile\nL,c,250,\nM,d,10,",
  "power/electrolysers.csv": "id,bus,p_max,gas_per_mwh\nE,d,16,0.5",
});

/** A change, and the same by hand: the text of its table that goes, and what takes its place. */
const EDITS = [
  ["gas", "pipes,P,available,0", "\nP,field,town,1,", ""],
  ["gas", "pipes,Q,weymouth,0.75", "town,1.5,", "town,0.75,"],
  ["gas", "pipes,Q,flow_max,12", "town,1.5,", "town,1.5,12"],
  ["gas", "resistors,R,available,0", "\nR,field,town,0.25,", ""],
  ["gas", "short_pipes,X,available,0", "\nX,port,town,", ""],
  ["gas", "valves,V,available,0", "\nV,yard,town,", ""],
  ["gas", "compressors,C,available,0", "\nC,field,boost,1,1.25,0.01", ""],
  ["gas", "compressors,C,ratio_max,1.1", "1.25", "1.1"],
  ["gas", "regulators,D,available,0", "\nD,high,town,0,1", ""],
  ["gas", "nodes,town,pressure_min,52", "town,40", "town,52"],
  ["gas", "wells,S,available,0", "\nS,field,0,500,5", ""],
  ["gas", "wells,S,cost,6", "500,5", "500,6"],
  ["gas", "loads,homes,demand,90", "town,50", "town,90"],
  ["gas", "loads,homes,price,31", ",25", ",31"],
  ["power", "lines,ab,available,0", "\nab,a,b,0.1,", ""],
  ["power", "lines,cd,available,0", "\ncd,c,d,0.1,30", ""],
  ["power", "lines,ac,limit,40", "110", "40"],
  ["power", "lines,ab,reactance,0.9", "b,0.1", "b,0.9"],
  ["power", "units,O,b,15", "0,70", "0,15"],
  ["power", "units,H,p_max,30", "H,a,gas,0,200", "H,a,gas,0,30"],
  ["power", "renewables,W,available,0", "\nW,d,60,", ""],
  ["power", "loads,L,demand,280", "250", "280"],
  ["power", "electrolysers,E,gas_per_mwh,0.8", "0.5", "0.8"],
];

const halvesOf = (folder) => ({ gas: readGasCase(folder), power: readPowerCase(folder) });

async function run(files, settings) {
  const halves = halvesOf(caseOf(files));
  const result = await solveInProcess(halves, settings);
  expect(verifyResult(result, halves)).toMatchObject({ violations: [], passed: true });
  return result;
}

/** The meshed case with one of `EDITS` in each period after the first. */
function edited() {
  const rows = (half) =>
    EDITS.flatMap(([side, change], i) => (side === half ? `${change},${i + 2},${i + 3}` : []));
  return {
    ...meshed(EDITS.length + 1),
    "gas/changes.csv": [HEADER, ...rows("gas")].join("\n"),
    "power/changes.csv": [HEADER, ...rows("power")].join("\n"),
  };
}

test.each(["co", "joint"])(
  "%s: a day with a change in each period costs what the cases edited by hand do",
  async (method) => {
    const plain = meshed(1);
    const byHand = [await run(plain, { method })];
    for (const [side, change, from, to] of EDITS) {
      const file = `${side}/${change.split(",")[0]}.csv`;
      byHand.push(await run({ ...plain, [file]: plain[file].replace(from, to) }, { method }));
    }
    const { summary } = await run(edited(), { method });
    for (const figure of ["electricityCost", "gasCost", "gasIncome"]) {
      const expected = total(byHand.map((each) => each.summary[figure]));
      expect(summary[figure] / expected, figure).toBeCloseTo(1, 4);
    }
  },
);

test.each(["do", "shared"])("%s keeps to every change", async (method) => {
  await run(edited(), { method });
});

test("the verifier holds a schedule to changes that it ignored", async () => {
  const plain = meshed(2);
  const result = await run(plain, { method: "co" });
  const outages = ["offtakes,H", "injections,E"].map((part) => ["gas", `${part},available,0`]);
  for (const [side, change] of [...EDITS, ...outages, ["power", "units,O,available,0"]]) {
    const halves = halvesOf(caseOf({ ...plain, [`${side}/changes.csv`]: `${HEADER}\n${change},2,` }));
    const { violations } = verifyResult(result, halves);
    expect(violations.length, change).toBeGreaterThan(0);
    expect(
      violations.map(({ period }) => period),
      change,
    ).not.toContain(1);
  }
});

const cells = ({ tables }, table, id, column) =>
  tables.flatMap((day) =>
    day[table].filter((row) => row.id === id).map((row) => Math.round(row[column] * 1e3) / 1e3 + 0),
  );

/** G's price passes H's in period 2, the injection's falls, and in period 3 G's offtake and the injection are out. */
function repriced() {
  const plain = meshed(3);
  return {
    ...plain,
    "contract.yaml": plain["contract.yaml"]
      .replace("price: 20", "price: 20, prices: [{ from: 2, price: 30 }]")
      .replace("price: 10", "price: 10, prices: [{ from: 2, price: 4 }]"),
    "gas/changes.csv": `${HEADER}\nofftakes,G,available,0,3,\ninjections,E,available,0,3,`,
  };
}

test("scarce gas goes to the highest price in force, and the bill follows it", async () => {
  const result = await run(repriced(), { method: "co" });
  const [g, h] = ["G", "H"].map((id) => cells(result, "gas/offtakes", id, "delivered"));
  expect([g, h].map((gas) => gas.map(Boolean))).toEqual([
    [false, true, false],
    [true, false, true],
  ]);
  expect(cells(result, "gas/injections", "E", "injected")).toEqual([8, 8, 0]);
  expect(result.summary.gasBill).toBeCloseTo(30 * g[1] + 22 * total(h) - 8 * (10 + 4), 1);
});

test("joint and ADMM burn the gas that is cheapest at the price in force", async () => {
  const joint = await run(repriced(), { method: "joint" });
  expect(cells(joint, "gas/offtakes", "G", "delivered").map(Boolean)).toEqual([true, false, false]);
  const admm = await runAndVerify(caseOf(repriced()), ["--method", "admm"]);
  expect(admm.summary.electricityCost / joint.summary.electricityCost).toBeCloseTo(1, 2);
});

test("a store's rates, inflow and cost, and the reserve, change period by period", async () => {
  const result = await run(
    {
      ...meshed(4),
      "power/storage.csv": "id,bus,capacity,initial,final,discharge_max\nB,c,500,400,0,30",
      "power/reserves.csv": "id,requirement,profile\nR,0,",
      "power/changes.csv": `${HEADER}
        storage,B,available,0,2,3
        storage,B,inflow,7,2,3
        storage,B,discharge_max,12,3,4
        storage,B,cost,3,3,
        reserves,R,requirement,25,4,`,
    },
    { method: "co" },
  );
  expect(cells(result, "power/storage", "B", "level")).toEqual([370, 377, 365, 335]);
  const held = range(4).map((t) =>
    total(["G", "H", "O"].map((id) => cells(result, "power/units", id, "reserve")[t])),
  );
  expect(held.map((reserve) => reserve >= 25)).toEqual([false, false, false, true]);
});

/** The meshed case with linepack and a gas store. */
const holdingGas = (periods, changes) => ({
  ...meshed(periods),
  "gas/pipes.csv": "id,from,to,weymouth,flow_max,linepack\nP,field,town,1,,3\nQ,boost,town,1.5,,2",
  "gas/storage.csv": "id,node,capacity,initial,final,withdrawal_max\nK,town,900,800,0,10",
  "gas/changes.csv": `${HEADER}\n${changes}`,
});

test.each(["co", "do", "shared", "joint"])(
  "%s: a shut pipe keeps its linepack, across days too",
  async (method) => {
    const changes = `pipes,P,available,0,3,6
    compressors,C,available,0,7,8
    storage,K,available,0,2,3
    storage,K,cost,1,4,
    wells,S,cost,6,2,`;
    const result = await run(holdingGas(4, changes), { method, days: 2 });
    const held = cells(result, "gas/pipes", "P", "linepack");
    expect(held.slice(1, 5)).toEqual(range(4).map(() => held[1]));
    expect(cells(result, "gas/pipes", "P", "flow").map(Boolean)).toEqual(
      [1, 1, 0, 0, 0, 1, 1, 1].map(Boolean),
    );
    expect(cells(result, "gas/storage", "K", "withdrawal").slice(0, 3)).toEqual([10, 0, 10]);
  },
);

test("with linepack, a pipe that is out all day is as good as none, and gas follows the price in force", async () => {
  const files = { ...holdingGas(3, "pipes,P,available,0,1,"), "contract.yaml": repriced()["contract.yaml"] };
  const result = await run(files, { method: "co" });
  const byHand = await run(
    { ...files, "gas/pipes.csv": files["gas/pipes.csv"].replace(/\nP.*/, ""), "gas/changes.csv": HEADER },
    { method: "co" },
  );
  expect(result.summary.electricityCost / byHand.summary.electricityCost).toBeCloseTo(1, 3);
  expect(cells(result, "gas/offtakes", "G", "limit").map(Boolean)).toEqual([false, true, true]);
});
