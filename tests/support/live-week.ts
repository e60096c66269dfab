import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { range } from "../../lib/numbers.js";
import { readResultFolder } from "../../toolkit/results/folder.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { gridpipe } from "./cli.js";
import { scratch } from "./folders.js";
import { startWithStaff, waits } from "./staff.js";

/** The hours of each day from 22 October 2026 in Berlin. The clocks go back on day 4. */
const HOURS = [24, 24, 24, 25, 24, 24, 24];
const FIRST_INSTANT = Date.parse("2026-10-22T00:00+02:00");

/** A flat forecast for one day alone, so that no day can be solved or verified from another's file. */
export function forecast(day, share) {
  const before = HOURS.slice(0, day - 1).reduce((sum, hours) => sum + hours, 0);
  const stamp = (t) => new Date(FIRST_INSTANT + (before * 4 + t) * 900_000).toISOString();
  return ["time,load", ...range(HOURS[day - 1] * 4).map((t) => `${stamp(t)},${share}`)].join("\n");
}

const contract = (prices = "") => `format: 1
name: autumn
periodMinutes: 15
periodsPerDay: 96
firstDay: 2026-10-22
timeZone: Europe/Berlin
gasUnit: t
units: [{ id: G, maxGas: 100, price: 20${prices} }]`;

/** One bus and one pipe. The gas unit burns 1 t a MWh at $20, and the other unit costs $50 a MWh. */
export const AUTUMN = {
  "contract.yaml": contract(),
  "gas/settings.yaml": "format: 1\npressureUnit: bar",
  "gas/nodes.csv": "id,pressure_min,pressure_max\nfield,30,70\ntown,30,70",
  "gas/pipes.csv": "id,from,to,weymouth,flow_max\nP,field,town,10,190",
  "gas/wells.csv": "id,node,min,max,cost\nS,field,0,500,15",
  "gas/loads.csv": "id,node,demand,profile,price\nhomes,town,100,load,25",
  "gas/offtakes.csv": "id,node,credit_rank\nG,town,",
  "gas/profiles.csv": forecast(1, 1),
  "power/settings.yaml": "format: 1\nsheddingCost: 1000",
  "power/buses.csv": "id\na",
  "power/units.csv": `id,bus,fuel,p_min,p_max,a,b,c,ramp_up,ramp_down,min_up,min_down,startup_cost,initial_hours,initial_output,startup_limit,shutdown_limit
    G,a,gas,0,100,0,1,0,,,,,,24,,100,100
    dear,a,other,0,100,0,50,0,,,,,,24,,100,100`,
  "power/loads.csv": "id,bus,demand,profile\nD,a,100,load",
  "power/profiles.csv": forecast(1, 0.5),
};

/**
 * A live week on three services that hold `AUTUMN`, of which the GNO requires approval. `system.crash(role)` kills a
 * service with SIGKILL and starts it again.
 */
export async function playLiveWeek(system) {
  const { id, gno, eno, desk } = await startWithStaff(system, { name: "Autumn week", live: true });
  const handIn = async (staff, day, files) => {
    await staff.until("/status", { day, begun: false });
    const { error, problem } = await staff.upload(files);
    expect(error ?? problem).toBeUndefined();
    await staff.ready(day);
  };
  const gas = (day, share = 1, more = {}) =>
    handIn(gno, day, { "gas/profiles.csv": forecast(day, share), ...more });
  const power = (day, share, more = {}) =>
    handIn(eno, day, { "power/profiles.csv": forecast(day, share), ...more });
  const finish = async (day) => {
    const { message } = await gno.decide("approve");
    await desk.until("", { daysDone: day, ...waits("gno not-ready", "eno not-ready") });
    expect((await gno.sent("GetLimits", day)).at(-1)).toEqual(message);
  };

  await Promise.all([gas(1), power(1, 0.5)]);
  await finish(1);

  // Day 2: the ENO's forecast is late, and yesterday's will not do. Every service is killed during the wait.
  await gas(2);
  expect(await eno.ask("/ready", { day: 2 })).toMatchObject({
    status: 422,
    error: expect.stringContaining("do not cover day 2 (2026-10-23)"),
  });
  const { waitingFor } = await desk.until("", waits("eno not-ready"));
  for (const role of ["orchestrator", "gno", "eno"]) await system.crash(role);
  await gno.until("/status", { ready: true, ...waits("eno not-ready") });
  await desk.until("", { state: "running", daysDone: 1, waitingFor });
  await power(2, 0.6);
  await finish(2);

  // Day 3: the gas unit is out for six hours.
  const outage = "table,id,column,value,from,to\nunits,G,available,0,2026-10-24 06:00,2026-10-24 12:00";
  await Promise.all([gas(3), power(3, 0.5, { "power/changes.csv": outage })]);
  await finish(3);

  // Day 4 has 25 hours. The GNO is killed while its limits wait for approval.
  await Promise.all([gas(4), power(4, 0.4)]);
  const { held } = await gno.until("/status", { held: { day: 4 } });
  expect(held.message.offer.limits[0].gas).toHaveLength(100);
  await system.crash("gno");
  await gno.until("/status", { held });
  await finish(4);

  // Day 5: gas costs more from noon. The day does not run while only one side has the new contract.
  const dearer = { "contract.yaml": contract(", prices: [{ from: 2026-10-26 12:00, price: 30 }]") };
  await Promise.all([gas(5, 1, dearer), power(5, 0.5)]);
  await desk.until("", {
    setback: { code: "CONTRACT_MISMATCH" },
    ...waits("gno not-ready", "eno not-ready"),
  });
  await Promise.all([gas(5), power(5, 0.5, dearer)]);
  await finish(5);

  // Day 6: the GNO's staff see limits from a mistyped forecast, and reject them.
  await Promise.all([gas(6, 1.8), power(6, 0.5)]);
  const rejected = await gno.decide("reject");
  expect(rejected.message.offer.limits[0].gas[0]).toBeCloseTo(10, 3);
  await desk.until("", {
    setback: { party: "gno", code: "REJECTED" },
    ...waits("gno not-ready", "eno not-ready"),
  });
  expect(new Set((await gno.sent("GetLimits", 6)).map((sent) => JSON.stringify(sent)))).toEqual(
    new Set(['{"error":"gno:APPROVAL_PENDING"}', '{"error":"gno:REJECTED"}']),
  );
  await Promise.all([gas(6, 1.5), power(6, 0.5)]);
  await finish(6);

  // Day 7 is redone with a better forecast, once both agree.
  await Promise.all([gas(7), power(7, 0.5)]);
  await finish(7);
  await eno.act("/redo", { day: 7 });
  await desk.until("", { daysDone: 7, ...waits("gno not-ready", "gno redo", "eno not-ready") });
  await gno.act("/redo", { day: 7 });
  await Promise.all([gas(7), power(7, 0.7)]);
  await finish(7);

  // By hand: MW times hours times price. On day 6 the pipe has room for 40 t/h.
  const costs = [
    50 * 24 * 20,
    60 * 24 * 20,
    50 * (18 * 20 + 6 * 50),
    40 * 25 * 20,
    50 * 12 * (20 + 30),
    24 * (40 * 30 + 10 * 50),
    70 * 24 * 30,
  ];
  const { summary } = await desk.ask();
  expect(summary.days.map(({ electricityCost }) => Math.round(electricityCost))).toEqual(costs);

  for (const [{ service }, side] of [
    [gno, "gas"],
    [eno, "power"],
  ] as const) {
    const out = join(scratch(), side);
    const fetched = await gridpipe([
      "fetch",
      id,
      "--server",
      service.url,
      "--token-file",
      service.tokenFile,
      "--out",
      out,
    ]);
    expect(fetched.code, fetched.stderr).toBe(0);
    expect(existsSync(join(out, "report.html")), fetched.stderr).toBe(true);
    expect(verifyFolder(out)).toMatchObject({ violations: [], audited: [side], passed: true });
    expect(readResultFolder(out).summary.days).toHaveLength(7);
  }

  const first = await eno.fetch({ to: 7, version: 1 });
  expect(readResultFolder(first).summary.days[6].electricityCost).toBeCloseTo(50 * 24 * 30, 1);
  expect(verifyFolder(first)).toMatchObject({ violations: [], passed: true });
  expect((await desk.ask("/summary?from=7&to=7&version=1")).electricityCost).toBeCloseTo(50 * 24 * 30, 1);
  const burnt = (await eno.sent("SubmitConsumption", 7)).map(({ consumption }) =>
    Math.round(consumption[0].gas[0]),
  );
  expect(burnt).toEqual([50, 70]);
  return { id, gno, eno, desk };
}
