import { randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { ChannelCredentials, Client, makeGenericClientConstructor, status } from "@grpc/grpc-js";
import { service as healthService } from "grpc-health-check";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ControlServiceService } from "../../lib/generated/gridpipe/control/v1/control.js";
import { ExchangeServiceService } from "../../lib/generated/gridpipe/exchange/v1/exchange.js";
import { serverNameOf } from "../../lib/identity/identity.js";
import { issueTrialIdentities } from "../../lib/identity/issue.js";
import { decodeOffer } from "../../lib/messages/gas.js";
import { Peer } from "../../lib/rpc/client.js";
import { clientCredentials } from "../../lib/rpc/link.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { gridpipe } from "../support/cli.js";
import { deploy } from "../support/deployment.js";
import { SIX_BUS, scratch } from "../support/folders.js";
import { shortCase } from "../support/short-case.js";

let system;
beforeAll(async () => {
  system = await deploy(shortCase());
});
afterAll(() => system.close());

const addressOf = (role) => `127.0.0.1:${system[role].ports.grpc}`;
const nameOf = (role) => ({ "grpc.ssl_target_name_override": serverNameOf(role) });

function connect(role, security, address = addressOf(role)) {
  const peer = new Peer({ role, address, security, deadline: 300 });
  onTestFinished(() => peer.close());
  return { ...peer.stub(ControlServiceService), ...peer.stub(ExchangeServiceService) };
}

function callRaw(credentials, path, bytes) {
  const client = new Client(addressOf("gno"), credentials, nameOf("gno"));
  onTestFinished(() => client.close());
  const asIs = (value) => value;
  return promisify(client.makeUnaryRequest).call(client, path, asIs, asIs, bytes);
}

const refused = (call, code) => expect(call).rejects.toMatchObject({ code });

describe("identity", () => {
  test("each method is open to one role", async () => {
    const day = { run: randomUUID(), day: 1 };
    await expect(connect("gno", system.keys.orchestrator).describe({})).resolves.toEqual({
      disclose: "totals",
      admm: false,
      lookAhead: true,
      live: true,
      approval: false,
      n1: true,
    });
    await refused(connect("gno", system.keys.orchestrator).getLimits(day), "FORBIDDEN");
    await refused(connect("gno", system.keys.eno).runDay(day), "FORBIDDEN");
    await refused(connect("gno", system.keys.eno).getDay(day), "FORBIDDEN");
    await refused(connect("eno", system.keys.gno).getDay(day), "FORBIDDEN");
    await refused(connect("gno", system.keys.eno).getLimits(day), "UNKNOWN_RUN");
  });

  test("plain text, no certificate and a foreign CA's certificate get no connection", async () => {
    const { ca } = system.keys.orchestrator;
    const foreign = { ...(await issueTrialIdentities()).orchestrator, ca };
    const { path } = ControlServiceService.describe;
    await expect(
      callRaw(clientCredentials(system.keys.orchestrator), path, Buffer.of()),
    ).resolves.toBeDefined();
    for (const credentials of [
      ChannelCredentials.createInsecure(),
      ChannelCredentials.createSsl(Buffer.from(ca)),
      clientCredentials(foreign),
    ]) {
      await refused(callRaw(credentials, path, Buffer.of()), status.UNAVAILABLE);
    }
  });

  test("a caller refuses a server that holds another role's certificate", async () => {
    await refused(connect("gno", system.keys.orchestrator, addressOf("eno")).describe({}), "UNAVAILABLE");
  });

  test.each(["gno", "eno", "orchestrator"])("the %s's HTTP API wants its own token", async (role) => {
    const other = system[role === "gno" ? "eno" : "gno"];
    for (const path of ["/v1/runs", "/metrics"]) {
      expect((await system[role].send(path)).status).toBe(200);
      expect((await system[role].send(path, undefined, "")).status).toBe(401);
    }
    const borrowed = await gridpipe([
      "fetch",
      randomUUID(),
      "--server",
      system[role].url,
      "--token-file",
      other.tokenFile,
    ]);
    expect(borrowed).toMatchObject({ code: 2, stderr: expect.stringContaining("401: --token-file") });
    expect((await system[role].send("/healthz", undefined, "")).status).toBe(200);
  });

  test("the wrong service and a shortened id are named as such", async () => {
    const eno = ["--server", system.eno.url, "--token-file", system.eno.tokenFile];
    expect((await gridpipe(["run", ...eno])).stderr).toMatch(/ENO.* has no such route/);
    expect((await gridpipe(["fetch", "1b9d6bcd", ...eno])).stderr).toContain("the run's whole id");
  });

  test("a service starts without TLS only when told to", async () => {
    const serve = ["serve", "gno", "--case", SIX_BUS, "--data", scratch()];
    const { code, stderr } = await gridpipe(serve, { env: { ...process.env, GRIDPIPE_PLAINTEXT: "false" } });
    expect([code, stderr]).toEqual([2, expect.stringContaining("--plaintext")]);
    const mistyped = await gridpipe(serve, { env: { ...process.env, GRIDPIPE_DISCLOSE: "ful" } });
    expect([mistyped.code, mistyped.stderr]).toEqual([2, expect.stringContaining("GRIDPIPE_DISCLOSE")]);
  });
});

test("gRPC health and reflection are served", async () => {
  const credentials = clientCredentials(system.keys.orchestrator);
  const health = new (makeGenericClientConstructor(healthService, "Health"))(
    addressOf("gno"),
    credentials,
    nameOf("gno"),
  );
  onTestFinished(() => health.close());
  expect(await promisify(health.check).call(health, { service: "" })).toEqual({ status: "SERVING" });

  const asIs = (value) => value;
  const reflection = health.makeBidiStreamRequest(
    "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
    asIs,
    asIs,
  );
  const listServices = Buffer.of(0x3a, 0);
  reflection.end(listServices);
  expect(String(Buffer.concat(await reflection.toArray()))).toContain("gridpipe.exchange.v1.ExchangeService");
});

describe("messages", () => {
  async function beginDay() {
    const control = connect("gno", system.keys.orchestrator);
    const exchange = connect("gno", system.keys.eno);
    const run = randomUUID();
    await control.openRun({ run, settings: runSettingsSchema.parse({ days: 3 }) });
    await refused(exchange.getLimits({ run, day: 1 }), "OUT_OF_ORDER");
    await control.runDay({ run, day: 1 });
    const { limits } = (await exchange.getLimits({ run, day: 1 })).offer;
    const submit = (consumption, round = 1) =>
      exchange.submitConsumption({ run, day: 1, round, consumption });
    return { control, exchange, run, limits, submit };
  }

  test("bad consumption is refused, and the day can still be finished", async () => {
    const { limits, submit } = await beginDay();
    const [first, ...rest] = limits;
    const withFirst = (value) => [{ ...first, gas: first.gas.with(0, value) }, ...rest];
    for (const consumption of [
      [{ ...first, unit: "G9" }, ...rest],
      [rest[0], ...rest],
      rest,
      [{ ...first, gas: first.gas.slice(1) }, ...rest],
      withFirst(Number.NaN),
      withFirst(Infinity),
      withFirst(-1),
      withFirst(first.gas[0] + 1),
    ]) {
      await refused(submit(consumption), "INVALID_MESSAGE");
    }
    await expect(submit(limits)).resolves.toEqual({ offer: undefined });
  });

  test("days and rounds go in order, and a repeated step changes nothing", async () => {
    const { control, exchange, run, limits, submit } = await beginDay();
    await refused(control.runDay({ run, day: 2 }), "OUT_OF_ORDER");
    await refused(control.getDay({ run, day: 1 }), "OUT_OF_ORDER");
    await refused(submit(limits, 2), "OUT_OF_ORDER");
    await refused(exchange.nominate({ run, day: 1, nomination: limits }), "OUT_OF_ORDER");
    await Promise.all([submit(limits), submit(limits)]);
    await submit(limits);
    await refused(
      submit(limits.map(({ unit, gas }) => ({ unit, gas: gas.map((value) => value / 2) }))),
      "CONFLICT",
    );
    const { summary } = await system.gno.json(`/v1/runs/${run}/result`);
    expect(summary.days.map(({ creditRanks }) => creditRanks.G1)).toEqual([0.75]);
    await refused(control.runDay({ run, day: 3 }), "OUT_OF_ORDER");
    await refused(
      control.openRun({ run, settings: runSettingsSchema.parse({ days: 3, method: "do" }) }),
      "CONFLICT",
    );
  });

  test("bad settings, bad ids and undecodable bytes get a code and nothing more", async () => {
    const control = connect("gno", system.keys.orchestrator);
    const settings = runSettingsSchema.parse({});
    await refused(control.openRun({ run: "free text", settings }), "INVALID_MESSAGE");
    await refused(
      control.openRun({ run: randomUUID(), settings: { ...settings, gap: Number.NaN } }),
      "INVALID_MESSAGE",
    );
    await refused(
      control.openRun({ run: randomUUID(), settings: { ...settings, method: "admm" } }),
      "NOT_OFFERED",
    );
    const garbled = callRaw(
      clientCredentials(system.keys.eno),
      ExchangeServiceService.getLimits.path,
      Buffer.of(10, 99),
    );
    await expect(garbled).rejects.toMatchObject({ details: "gno:INVALID_MESSAGE" });
  });

  test("the ENO checks an offer as strictly", () => {
    const { contract } = readGasCase(SIX_BUS);
    const limits = ["G3", "G2", "G1"].map((unit) => ({ unit, gas: Array(24).fill(1) }));
    const decode = (shared) =>
      decodeOffer(contract, { limits, shared: [{ period: 1, weights: [3, 2, 1], bound: 1, ...shared }] });
    expect(decode({}).shared).toEqual([{ t: 0, weights: [1, 2, 3], bound: 1 }]);
    for (const fault of [{ period: 0 }, { period: 25 }, { weights: [1] }, { bound: Number.NaN }]) {
      expect(() => decode(fault)).toThrow("INVALID_MESSAGE");
    }
  });
});
