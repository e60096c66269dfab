import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { renewKeyFolders } from "../../lib/identity/key-folders.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { buildOrchestratorApi } from "../../services/orchestrator/api/build.js";
import { Orchestrator } from "../../services/orchestrator/runs/orchestrator.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { gridpipe } from "../support/cli.js";
import { deploy } from "../support/deployment.js";
import { scratch } from "../support/folders.js";
import { edit, shortCase } from "../support/short-case.js";

const folder = shortCase();
let system;
beforeAll(async () => {
  system = await deploy(folder, { operators: ["--disclose", "full"] });
});
afterAll(() => system.close());

const soon = (read) => expect.poll(read, { timeout: 120_000 });
const metricsOf = async (role) => (await system[role].send("/metrics")).text();
const recordOf = (id) => system.orchestrator.json(`/v1/runs/${id}`);
const waitingFor = (party, reason) => ({
  state: "running",
  waitingFor: [{ party, reason, since: expect.stringMatching(/^\d{4}-.*Z$/) }],
});

/** A second orchestrator, in this process and with no tap between it and the operators. */
function directOrchestrator(more = {}) {
  const [gno, eno] = ["gno", "eno"].map((role) => `127.0.0.1:${system[role].ports.grpc}`);
  const security = system.keys.orchestrator;
  const orchestrator = new Orchestrator({
    gno,
    eno,
    security,
    deadline: 600,
    maxRuns: 1,
    logLevel: "silent",
    ...more,
  });
  onTestFinished(() => orchestrator.close());
  return orchestrator;
}

test("a run waits for an operator that is down, says so, and goes on", async () => {
  await system.eno.stop();
  const id = await system.start({ days: 2 });
  await soon(() => recordOf(id)).toMatchObject(waitingFor("eno", "unreachable"));
  const metrics = await metricsOf("orchestrator");
  expect(metrics).toContain('gridpipe_peer_up{peer="eno"} 0');
  expect(metrics).toContain('gridpipe_peer_up{peer="gno"} 1');
  expect(metrics).toContain('gridpipe_waiting_seconds{party="eno",reason="unreachable"}');

  await system.eno.start();
  const ended = await system.ended(id);
  expect([ended.state, ended.daysDone, ended.waitingFor]).toEqual(["done", 2, undefined]);
  expect(await metricsOf("orchestrator")).not.toContain("gridpipe_waiting_seconds{");
});

test("an operator that freezes in a call, or before a handshake, is waited for", async () => {
  const [inCall, unconnected] = [directOrchestrator(), directOrchestrator()];
  const settings = runSettingsSchema.parse({ days: 2 });
  const first = inCall.start(settings).id;
  onTestFinished(() => void system.eno.signal("SIGCONT"));
  await new Promise((frozen) => inCall.days.once("day", () => frozen(system.eno.signal("SIGSTOP"))));
  const second = unconnected.start(settings).id;
  const runs = () => [inCall.ledger.find(first), unconnected.ledger.find(second)];
  await soon(runs).toMatchObject([waitingFor("eno", "unreachable"), waitingFor("eno", "unreachable")]);
  system.eno.signal("SIGCONT");
  await soon(runs).toMatchObject([{ state: "done" }, { state: "done" }]);
});

test("an orchestrator with a full store is not ready, refuses new runs, and goes on when there is room", async () => {
  const orchestrator = directOrchestrator({ data: scratch() });
  const token = "t".repeat(16);
  const api = await buildOrchestratorApi(orchestrator, token, 10);
  const { ledger } = orchestrator;
  const { id } = orchestrator.start(runSettingsSchema.parse({}));
  ledger.store.all("PRAGMA max_page_count = 1");
  await soon(() => ledger.find(id)).toMatchObject(waitingFor("orchestrator", "disk-full"));
  expect((await api.inject("/readyz")).json()).toEqual({ status: "not-ready", reasons: ["disk-full"] });
  expect((await api.inject("/healthz")).statusCode).toBe(200);

  const start = { method: "POST", url: "/v1/runs", headers: { authorization: `Bearer ${token}` }, body: {} };
  let reply = await api.inject(start);
  // The page that holds the runs takes a few more.
  while (reply.statusCode === 202) {
    orchestrator.cancel(reply.json().id);
    reply = await api.inject(start);
  }
  expect([reply.statusCode, reply.json().error]).toEqual([507, expect.stringContaining("disk is full")]);

  ledger.store.all("PRAGMA max_page_count = 100000");
  await soon(() => ledger.find(id)).toMatchObject({ state: "done", daysDone: 1 });
  expect((await api.inject("/readyz")).statusCode).toBe(200);
});

test.for(["gno", "orchestrator"])("a run outlasts a really full disk at the %s", async (role, { skip }) => {
  const [service, disk] = [system[role], scratch()];
  if (spawnSync("mount", ["-t", "tmpfs", "-o", "size=32m", "tmpfs", disk]).status !== 0)
    skip("It cannot mount.");
  onTestFinished(() => void spawnSync("umount", ["--lazy", disk]));
  await service.stop();
  await service.start(["--data", disk]);
  const filler = join(disk, "filler");
  const ids = [await system.start({ days: 3 })];
  await new Promise((full) => {
    system.taps.eno.onCall = (method) => {
      if (method !== "RunDay") return;
      system.taps.eno.onCall = () => {};
      expect(() => writeFileSync(filler, Buffer.alloc(2 ** 25))).toThrow(/ENOSPC/);
      full(undefined);
    };
  });
  await soon(() => recordOf(ids[0])).toMatchObject(waitingFor(role, "disk-full"));
  expect((await service.send("/readyz", undefined, "")).status).toBe(503);
  expect(await metricsOf(role)).toContain("gridpipe_disk_full 1");
  expect(service.log).toContain("its disk is full");
  expect((await system.orchestrator.json(`/v1/runs/${ids[0]}/cancel`, {})).state).toBe("cancelled");

  rmSync(filler);
  await system.orchestrator.send(`/v1/runs/${ids[0]}/resume`, {});
  expect(await system.ended(ids[0])).toMatchObject({ state: "done", daysDone: 3 });
  expect((await service.send("/readyz")).status).toBe(200);
});

test("`run --server` rides out a proxy's faults, starts one run, and takes a range", async () => {
  const faults = new Map();
  let events;
  // It fails each kind of request three times, and only after passing it on.
  const proxy = createServer((incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const kind = url.replace(/\?.*/, "");
    const upstream = request(system.orchestrator.url + url, { method, headers }, (reply) => {
      faults.set(kind, faults.get(kind) ?? (kind.endsWith("runs") ? [502, 503, 504] : [502]));
      const fault = faults.get(kind).pop();
      if (kind.endsWith("events")) events = reply.headers;
      if (!fault) return void reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
      reply.destroy();
      outgoing.writeHead(fault).end("<html>The proxy's own page</html>");
    });
    incoming.pipe(upstream);
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => void proxy.close());
  const count = async () => (await system.orchestrator.json("/v1/runs")).runs.length;
  const [before, out] = [await count(), scratch()];
  const server = [
    "--server",
    `http://127.0.0.1:${proxy.address().port}`,
    "--token-file",
    system.orchestrator.tokenFile,
  ];
  const { code, stderr } = await gridpipe([
    "run",
    folder,
    ...server,
    "--days",
    "3",
    "--to",
    "2",
    "--out",
    out,
  ]);
  expect(code, stderr).toBe(0);
  expect([faults.size, await count()]).toEqual([4, before + 1]);
  expect(events["x-accel-buffering"]).toBe("no");
  expect(verifyFolder(out)).toMatchObject({
    passed: true,
    notes: ["The result holds only days 1 to 2 of 3."],
  });

  const [id, late] = [/id is (\S+)/.exec(stderr)[1], scratch()];
  const fetched = await gridpipe([
    "fetch",
    id,
    ...system.gno.serverFlags,
    "--from",
    "2",
    "--case",
    folder,
    "--out",
    late,
  ]);
  expect(fetched).toMatchObject({ code: 0, stderr: expect.stringContaining("Its report is") });
  expect(readFileSync(join(late, "gas/wells.csv"), "utf8")).toMatch(/^day,.*\n(2,.*\n)+(3,.*\n)+$/);
  expect(verifyFolder(late)).toMatchObject({ outcome: "unaudited", startsLate: true, violations: [] });
});

test("a running service warns of its certificate's end, and exports the date", async () => {
  const [{ expires }] = await renewKeyFolders(join(system.gno.tokenFile, "../.."), ["gno"], 10);
  await soon(() => system.gno.log).toMatch(/"level":40.*certificate expires at/);
  expect(await metricsOf("gno")).toContain(`gridpipe_certificate_expiry_timestamp_seconds ${expires / 1000}`);
});

test("an infeasible day is a warning and a metric, and every metric of the alert rules exists", async () => {
  edit(system.halves.gno, "gas/wells.csv", "2000,5000", "90000,90000");
  edit(system.halves.eno, "power/loads.csv", "D3,3,64", "D3,3,2000");
  const { summary } = await system.run({});
  expect(summary.days[0]).toMatchObject({ status: "gas-infeasible" });
  for (const role of ["gno", "orchestrator"]) {
    expect(system[role].log).toMatch(/"level":40.*The day is gas-infeasible/);
    expect(await metricsOf(role)).toContain('gridpipe_days_total{status="gas-infeasible"} 1');
  }
  expect(summary.loadShed).toBeGreaterThan(1);
  for (const role of ["eno", "orchestrator"]) {
    const shed = /^gridpipe_load_shed_mwh_total (.*)/m.exec(await metricsOf(role))[1];
    expect(Number(shed)).toBeCloseTo(summary.loadShed, 3);
  }
  const metrics = await metricsOf("orchestrator");
  const rules = readFileSync(new URL("../../ops/alerts.yml", import.meta.url), "utf8");
  for (const name of rules.match(/gridpipe_\w+/g)) expect(metrics).toContain(`# TYPE ${name} `);
});
