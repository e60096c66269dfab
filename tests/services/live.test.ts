import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { Store } from "../../lib/store/store.js";
import { pruneStore } from "../../lib/upkeep/prune.js";
import { readResultFolder } from "../../toolkit/results/folder.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { gridpipe } from "../support/cli.js";
import { deploy } from "../support/deployment.js";
import { scratch } from "../support/folders.js";
import { caseOf, SLOW_UNIT } from "../support/small-case.js";
import { startWithStaff, waits } from "../support/staff.js";

const folder = caseOf(SLOW_UNIT);
const textOf = (path) => readFileSync(join(folder, path), "utf8");
const PASSES = { violations: [], passed: true };

let system;
beforeAll(async () => {
  system = await deploy(folder, {
    operators: ["--disclose", "full", "--admm"],
    orchestrator: ["--max-runs", "1"],
  });
});
afterAll(() => system.close());

const holder = (path) => system.halves[path.startsWith("gas/") ? "gno" : "eno"];
const edit = (path, from, to, half = holder(path)) =>
  writeFileSync(join(half, path), textOf(path).replace(from, to));
beforeEach(() => {
  for (const [role, side] of [
    ["gno", "gas"],
    ["eno", "power"],
  ]) {
    for (const entry of ["contract.yaml", side])
      cpSync(join(folder, entry), join(system.halves[role], entry), { recursive: true });
  }
});

/** Announces an upload of this size, and sends none of it. */
async function statusOfUpload({ service, run }, bytes) {
  const authorization = `Bearer ${readFileSync(service.tokenFile, "utf8").trim()}`;
  const headers = { authorization, "content-type": "application/json", "content-length": bytes };
  const upload = request(`${service.url}/v1/runs/${run}/inputs`, { method: "POST", headers });
  upload.flushHeaders();
  const [{ statusCode }] = await once(upload, "response");
  upload.destroy();
  return statusCode;
}

const extend = async ({ id, desk }, days) => {
  await desk.act("/resume", { days });
  return system.ended(id);
};

test.each(["co", "shared", "admm"])(
  "`%s` carries states and ranks by id past a new unit, and both halves verify",
  async (method) => {
    const run = await startWithStaff(system, { method });
    await system.ended(run.id);
    // The new unit sorts first, so a state carried by place would go to the wrong one.
    for (const half of Object.values<string>(system.halves))
      edit("contract.yaml", "[{", "[{ id: new, maxGas: 20, price: 30 }, {", half);
    edit("gas/offtakes.csv", "slow,", "new,town,0.9\nslow,");
    edit(
      "power/units.csv",
      /dear,.*/,
      "new,a,gas,0,20,0,1,0,,,,,,24,,100,100\nother,a,other,0,100,0,60,0,,,,,,24,,100,100",
    );
    const { error, summary } = await extend(run, 2);
    expect(error).toBeUndefined();
    // The slow unit stopped in hour 2 and must rest, so the new one gives 20 MW at $30 and the other 30 MW at $60.
    expect(summary.days[1].electricityCost).toBeCloseTo(20 * 30 + 30 * 60, 0);
    const halves = [await run.gno.fetch(), await run.eno.fetch()];
    for (const half of halves) expect(verifyFolder(half)).toMatchObject(PASSES);
    if (method !== "co") return;

    expect(summary.days[1].creditRanks.new).toBeCloseTo((0.9 + 20 / 40) / 2, 6);
    const out = join(scratch(), "both");
    await gridpipe([
      "fetch",
      run.id,
      ...system.orchestrator.serverFlags,
      "--out",
      out,
      "--inputs",
      ...halves,
    ]);
    expect(verifyFolder(out)).toMatchObject({ ...PASSES, audited: ["gas", "power"] });
    expect(verifyFolder(out, folder).passed).toBe(false);
  },
);

test("a unit that is derated below its last output starts the next day within its new range", async () => {
  edit("power/profiles.csv", /,0,0$/gm, ",1,0");
  const ramping = (most) =>
    edit("power/units.csv", "slow,a,gas,0,100,10,1,0,,,", `slow,a,gas,0,${most},10,1,0,,5,`);
  ramping(100);
  const run = await startWithStaff(system, {});
  await system.ended(run.id);
  ramping(20);
  expect((await extend(run, 2)).summary.days[1].electricityCost).toBeCloseTo(2 * (30 * 10 + 30 * 50), 2);
  expect(verifyFolder(await run.eno.fetch())).toMatchObject(PASSES);
});

test("levels carry on by id when a store shrinks and a pipe with linepack is added", async () => {
  const { gno, eno, desk } = await startWithStaff(system, { live: true });
  const pipes = "id,from,to,weymouth,flow_max,linepack\nP,town,far,10,,2";
  const handIn = async (day, capacity, morePipes) => {
    const stores = (place, at) => `id,${place},capacity,initial\nstore,${at},${capacity},${capacity}`;
    const nodes = `${textOf("gas/nodes.csv")}far,30,70`;
    await gno.upload({
      "gas/nodes.csv": nodes,
      "gas/pipes.csv": pipes + morePipes,
      "gas/storage.csv": stores("node", "far"),
    });
    await eno.upload({ "power/storage.csv": stores("bus", "a") });
    await Promise.all([gno.ready(day), eno.ready(day)]);
    await desk.until("", { daysDone: day });
  };
  await handIn(1, 40, "");
  await handIn(2, 10, "\nA,town,far,5,,1");
  await desk.act("/cancel", {});
  for (const [staff, table] of [
    [gno, "gas/storage"],
    [eno, "power/storage"],
  ] as const) {
    const half = await staff.fetch();
    expect(verifyFolder(half)).toMatchObject(PASSES);
    expect(readResultFolder(half).tables.map((day) => Math.round(Number(day[table].at(-1).level)))).toEqual([
      40, 10,
    ]);
  }
});

test.each(["gno", "eno"])(
  "a price that only the %s has changed stops the day until both have it",
  async (role) => {
    const run = await startWithStaff(system, {});
    await system.ended(run.id);
    edit("contract.yaml", "price: 10", "price: 11", system.halves[role]);
    expect(await extend(run, 2)).toMatchObject({ daysDone: 1, error: { code: "CONTRACT_MISMATCH" } });
    for (const half of Object.values<string>(system.halves))
      edit("contract.yaml", "price: 10", "price: 11", half);
    expect(await extend(run, 2)).toMatchObject({ state: "done" });
  },
);

test("a live run waits without a place among --max-runs, and checks what it is handed", async () => {
  const { gno, eno, desk } = await startWithStaff(system, { live: true, name: "Trial" });
  await desk.until("", { name: "Trial", ...waits("gno not-ready", "eno not-ready") });
  expect(await system.run({})).toMatchObject({ state: "done" });

  for (const path of ["../token", "power/../../x.csv", "/etc/x.csv", "gas/wells.csv", "power/a/b.csv"]) {
    expect(await eno.upload({ [path]: "x" })).toMatchObject({
      status: 422,
      error: expect.stringContaining("is no input"),
    });
  }
  const many = Object.fromEntries(Array.from({ length: 51 }, (_, i) => [`power/t${i}.csv`, ""]));
  expect(await eno.upload(many)).toMatchObject({ status: 400 });
  expect(await statusOfUpload(eno, 65 * 2 ** 20)).toBe(413);
  const loads = (demand) => ({ "power/loads.csv": textOf("power/loads.csv").replace("50", demand) });
  expect((await eno.upload(loads("lots"))).error).toMatch(/^power\/loads.csv, row 2, column demand: /);
  expect((await eno.ask("/inputs")).files.map(({ source }) => source)).not.toContain("upload");
  expect(await eno.ask("/ready", { day: 2 })).toMatchObject({ status: 409 });
  expect(await eno.ask("/redo", { day: 1 })).toMatchObject({ status: 409 });

  // An upload takes back readiness. An edit in the folder after the declaration is for the day after.
  await eno.ready(1);
  await eno.upload(loads("40"));
  expect(await eno.ask("/status")).toMatchObject({ ready: false });
  await eno.ready(1);
  edit("power/loads.csv", "50", "30");
  await gno.ready(1);
  await desk.until("", { daysDone: 1 });
  const shorter = textOf("contract.yaml").replace("periodsPerDay: 2", "periodsPerDay: 1");
  expect((await eno.upload({ "contract.yaml": shorter })).error).toContain("periodsPerDay cannot change");
  await Promise.all([gno.ready(2), eno.ready(2)]);
  const { summary } = await desk.until("", { daysDone: 2 });
  expect(summary.days.map(({ electricityCost }) => Math.round(electricityCost))).toEqual([50 * 10, 30 * 50]);
  expect(await eno.ask("/summary?to=2&version=1")).toMatchObject({ status: 404 });
  await desk.act("/cancel", {});
});

test("files are stored once, and go with the last run that used them", async () => {
  const store = new Store(system.gno.data, "gno", [], "guest");
  const files = () => store.all("SELECT hash FROM files").length;
  const before = files();
  edit("gas/wells.csv", "500", "499");
  const runs = [await system.run({ days: 2 }), await system.run({})];
  const counts = [files()];
  for (const { id } of runs) {
    await pruneStore(system.gno.data, "gno", { run: id });
    counts.push(files());
  }
  store.close();
  expect(counts).toEqual([before + 1, before + 1, before]);
});

describe("with approval on both sides", () => {
  beforeAll(() =>
    Promise.all(
      ["gno", "eno"].map((role) =>
        system[role].stop().then(() => system[role].start(["--require-approval"])),
      ),
    ),
  );

  test("each message of `do` waits, and a begun day keeps its inputs through a crash", async () => {
    const { id, gno, eno, desk } = await startWithStaff(system, { method: "do" });
    await desk.until("", waits("eno approval"));
    await gno.until("/status", waits("eno approval"));
    expect(await eno.sent("Nominate", 1)).toEqual([]);
    expect(await eno.ask("/approve", { message: "0".repeat(64) })).toMatchObject({ status: 409 });
    await system.eno.stop();
    edit("power/loads.csv", "50", "30");
    await system.eno.start(["--require-approval"]);

    const held = [await eno.decide("approve"), await gno.decide("approve"), await eno.decide("approve")];
    expect(held.map(({ method }) => method)).toEqual(["Nominate", "Nominate", "SubmitConsumption"]);
    expect((await system.ended(id)).summary.electricityCost).toBeCloseTo(60 * 10, 2);
    expect(await eno.sent("SubmitConsumption", 1)).toEqual([held[2].message]);
    expect(await eno.ask("/reject", { message: held[2].id })).toMatchObject({ status: 409 });
    expect(readResultFolder(await eno.fetch()).summary.days).toHaveLength(1);
  });

  test("a rejection fails an ordinary run with a code, and the next try needs new approvals", async () => {
    const { id, gno, eno, desk } = await startWithStaff(system, { method: "shared" });
    const first = await gno.decide("approve");
    await eno.decide("reject");
    expect((await system.ended(id)).error).toEqual({
      code: "REJECTED",
      message: "The ENO did not send a message, because its staff rejected it (REJECTED).",
    });
    expect(await eno.sent("SubmitConsumption", 1)).toEqual([]);
    edit("power/loads.csv", "50", "30");
    await desk.act("/resume", {});
    expect((await gno.decide("approve")).id).not.toBe(first.id);
    await eno.decide("approve");
    expect((await system.ended(id)).summary.electricityCost).toBeCloseTo(40 * 10, 2);
  });

  test("ADMM is refused by name", async () => {
    expect((await system.run({ method: "admm" })).error.code).toBe("NO_APPROVAL_IN_ADMM");
  });
});
