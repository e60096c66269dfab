import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ControlServiceService } from "../../lib/generated/gridpipe/control/v1/control.js";
import { range } from "../../lib/numbers.js";
import { Peer } from "../../lib/rpc/client.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { runCase } from "../../toolkit/run/run-case.js";
import { gridpipe } from "../support/cli.js";
import { deploy } from "../support/deployment.js";
import { scratch } from "../support/folders.js";
import { edit, shortCase } from "../support/short-case.js";

const asJson = (value) => JSON.parse(JSON.stringify(value));

describe("with both operators at `totals`", () => {
  const folder = shortCase();
  let system;
  beforeAll(async () => {
    system = await deploy(folder, { operators: ["--solver-threads", "2"] });
  });
  afterAll(() => system.close());

  test("twenty runs at once queue, and each ends as it would alone", async () => {
    const kinds = [
      { method: "co", days: 6 },
      { method: "co", days: 6, gasVariant: "congested" },
      { method: "do", days: 5, gasVariant: "congested" },
      { method: "shared", days: 5, gasVariant: "congested" },
    ];
    const ids = await Promise.all(range(20).map((index) => system.start(kinds[index % 4])));
    const { runs } = await system.orchestrator.json("/v1/runs");
    expect(runs.filter(({ state }) => state === "running").length).toBeLessThanOrEqual(2);
    const costs = ({ summary }) => summary.days.map((day) => [day.electricityCost, day.gasCost, day.status]);
    const alone = [];
    for (const kind of kinds) alone.push(costs(await runCase(folder, runSettingsSchema.parse(kind))));
    for (const [index, id] of ids.entries()) expect(costs(await system.ended(id))).toEqual(alone[index % 4]);
    expect(await (await system.orchestrator.send("/metrics")).text()).toContain(
      'gridpipe_runs{state="done"} 20',
    );
    expect(await (await system.gno.send("/metrics")).text()).toMatch(
      /gridpipe_call_seconds_count.*SubmitConsumption/,
    );
  });

  test("progress comes as events, and the result as a zipped folder", async () => {
    const id = await system.start({ days: 3 });
    const stream = await (await system.orchestrator.send(`/v1/runs/${id}/events`)).text();
    const events = [...stream.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data));
    expect(events.filter(({ day }) => day === 3).map(({ step }) => step)).toEqual([
      "limits",
      "schedule",
      "dispatch",
    ]);
    expect(events.filter(({ type }) => type === "day")).toHaveLength(3);
    expect(events.at(-1).run.state).toBe("done");
    const archive = await (await system.orchestrator.send(`/v1/runs/${id}/result.zip`)).arrayBuffer();
    expect(JSON.parse(strFromU8(unzipSync(new Uint8Array(archive))["summary.json"])).days).toHaveLength(3);
    for (const role of ["gno", "eno", "orchestrator"]) {
      expect(system[role].log).toMatch(new RegExp(`"operator":"${role}".*"run":"${id}","day":3`));
    }
  });

  test("`run --server` drives it, and each operator's staff can audit their own half", async () => {
    const { code, stdout, stderr } = await gridpipe(
      ["run", ...system.orchestrator.serverFlags, "--days", "2", "--json"],
      { cwd: scratch() },
    );
    expect([code, JSON.parse(stdout).days.length]).toEqual([0, 2]);
    const id = /id is (\S+)/.exec(stderr)[1];
    for (const role of ["gno", "eno"]) {
      const out = scratch();
      await gridpipe(["fetch", id, ...system[role].serverFlags, "--case", system.halves[role], "--out", out]);
      expect((await gridpipe(["verify", out])).code).toBe(0);
    }
  });

  test("bad requests are refused in words", async () => {
    const { orchestrator } = system;
    for (const [body, word] of [
      [{ days: 0 }, "days"],
      [{ dayz: 2 }, "dayz"],
      [{ method: "joint" }, "joint"],
    ]) {
      const reply = await orchestrator.send("/v1/runs", body);
      expect([reply.status, (await reply.json()).error]).toEqual([400, expect.stringContaining(word)]);
    }
    expect((await orchestrator.send(`/v1/runs/${crypto.randomUUID()}`)).status).toBe(404);
    expect((await system.run({ method: "admm" })).error.code).toBe("NOT_OFFERED");
    expect(Object.keys((await orchestrator.json("/openapi.json")).paths)).toContain("/v1/runs/{id}/resume");
  });
});

test("a run is extended with new profile rows, and each day takes the files as they then are", async () => {
  const folder = shortCase();
  const system = await deploy(folder, { operators: ["--disclose", "full"] });
  onTestFinished(system.close);
  const { id } = await system.run({ days: 6 });
  const resume = (body) => system.orchestrator.send(`/v1/runs/${id}/resume`, body);
  expect((await resume({})).status).toBe(409);
  for (const half of [folder, system.halves.eno]) {
    appendFileSync(
      join(half, "power/profiles.csv"),
      range(4)
        .map((t) => `${25 + t},0.7${t},0.3\n`)
        .join(""),
    );
  }
  const extended = await gridpipe(
    ["run", ...system.orchestrator.serverFlags, "--resume", id, "--days", "7"],
    { cwd: scratch() },
  );
  expect(extended.code).toBe(0);
  const inOneGo = await runCase(folder, runSettingsSchema.parse({ days: 7 }));
  expect(await system.orchestrator.json(`/v1/runs/${id}/result`)).toEqual(asJson(inOneGo));

  edit(system.halves.gno, "gas/wells.csv", "3.2", "3.3");
  await resume({ days: 8 });
  expect(await system.ended(id)).toMatchObject({ state: "done", daysDone: 8 });
  const inputsOf = async (operator, run) =>
    (await operator.json(`/v1/runs/${run}/days`)).days.map(({ inputs }) => inputs);
  const gasInputs = await inputsOf(system.gno, id);
  expect(gasInputs.map((hash) => gasInputs.indexOf(hash))).toEqual([0, 0, 0, 0, 0, 0, 0, 7]);

  system.taps.gno.onCall = (method) => {
    if (method !== "GetDay") return;
    system.taps.gno.onCall = () => {};
    edit(system.halves.eno, "power/profiles.csv", "0.6843", "0.7");
  };
  const edited = await system.run({ days: 2 });
  expect(new Set(await inputsOf(system.eno, edited.id)).size).toBe(2);

  edit(system.halves.eno, "contract.yaml", "3170", "3171");
  expect((await system.run({})).error.code).toBe("CONTRACT_MISMATCH");
});

test("retries are bounded, a failed run resumes, and SIGTERM is a clean stop", async () => {
  const system = await deploy(shortCase(), { orchestrator: ["--retries", "1"] });
  onTestFinished(system.close);
  expect(await system.eno.stop("SIGTERM")).toBe(0);
  const { id, error } = await system.run({});
  expect(error).toEqual({
    code: "UNAVAILABLE",
    message: expect.stringContaining("The ENO cannot be reached"),
  });
  const operators = () => system.orchestrator.json("/v1/operators");
  expect(await operators()).toMatchObject({ gno: { up: true }, eno: { up: false } });
  await system.eno.start();
  await expect.poll(async () => (await operators()).eno.up, { timeout: 120_000 }).toBe(true);
  await system.orchestrator.send(`/v1/runs/${id}/resume`, {});
  expect((await system.ended(id)).state).toBe("done");
  expect(await system.orchestrator.stop("SIGTERM")).toBe(0);
});

test("during an endless solve, health answers, the queue fills, and cancelling frees the solver", async () => {
  const folder = join(scratch(), "case");
  await gridpipe(["init", folder, "--buses", "200", "--gas-nodes", "20"]);
  const system = await deploy(folder, { orchestrator: ["--max-runs", "1", "--max-queued", "1"] });
  onTestFinished(system.close);
  const { orchestrator, eno } = system;
  const solving = new Promise((resolve) => {
    system.taps.eno.onCall = (method) => method === "RunDay" && resolve(undefined);
  });
  const id = await system.start({ method: "do", gap: 0 });
  await solving;
  const waiting = await system.start({});
  expect((await orchestrator.send("/v1/runs", {})).status).toBe(429);
  expect((await orchestrator.json(`/v1/runs/${waiting}/cancel`, {})).state).toBe("cancelled");

  expect(await eno.json("/healthz")).toEqual({ status: "ok" });
  expect(await orchestrator.json("/v1/operators")).toMatchObject({ eno: { up: true } });
  expect(await orchestrator.json(`/v1/runs/${id}`)).toMatchObject({ state: "running", daysDone: 0 });
  await orchestrator.send(`/v1/runs/${id}/cancel`, {});
  await expect.poll(() => eno.log, { timeout: 120_000 }).toContain('"code":"CANCELLED"');
  expect(await system.ended(id)).toMatchObject({ state: "cancelled", daysDone: 0 });

  const address = `127.0.0.1:${eno.ports.grpc}`;
  const impatient = new Peer({ role: "eno", address, security: system.keys.orchestrator, deadline: 1 });
  onTestFinished(() => impatient.close());
  const late = impatient.stub(ControlServiceService).runDay({ run: id, day: 1 });
  await expect(late).rejects.toMatchObject({ code: "DEADLINE" });
});
