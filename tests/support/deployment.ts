import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { ROLES, readIdentity } from "../../lib/identity/identity.js";
import { gridpipe, MAIN } from "./cli.js";
import { scratch } from "./folders.js";
import { Tap } from "./tap.js";

/** One `gridpipe serve` process, which comes back on the same ports. */
class Service {
  log = "";
  ports = { grpc: 0, http: 0 };
  /** The command that the next start runs. */
  main = MAIN;
  data;
  tokenFile;
  private child;

  constructor(
    private role,
    folder,
    private flags,
  ) {
    this.data = join(folder, "data", role);
    this.tokenFile = join(folder, "keys", role, "token");
    flags.push("--data", this.data, "--keys", join(folder, "keys", role));
  }

  get url() {
    return `http://127.0.0.1:${this.ports.http}`;
  }

  /** The flags with which a command reaches this service. */
  get serverFlags() {
    return ["--server", this.url, "--token-file", this.tokenFile];
  }

  /** `more` flags override the usual ones. */
  async start(more = []) {
    const [grpc, http] = [this.ports.grpc, this.ports.http].map((port) => `127.0.0.1:${port}`);
    const listen = this.role === "orchestrator" ? ["--listen", http] : ["--listen", grpc, "--http", http];
    this.child = spawn(process.execPath, [this.main, "serve", this.role, ...this.flags, ...listen, ...more]);
    this.ports = await new Promise((resolve, reject) => {
      createInterface(this.child.stderr).on("line", (line) => {
        this.log += `${line}\n`;
        if (line.includes('"ports"')) resolve(JSON.parse(line).ports);
      });
      this.child.on("close", () => reject(new Error(this.log)));
    });
  }

  async stop(signal = "SIGKILL") {
    if (this.child.exitCode !== null || this.child.signalCode !== null) return this.child.exitCode;
    this.child.kill(signal);
    return (await once(this.child, "exit"))[0];
  }

  signal(name) {
    this.child.kill(name);
  }

  /** GET, or POST when there is a body. */
  send(path, body?, token = readFileSync(this.tokenFile, "utf8").trim()) {
    const headers = { connection: "close", ...(token && { authorization: `Bearer ${token}` }) };
    const post = { method: "POST", body: JSON.stringify(body) };
    const request = body
      ? { ...post, headers: { ...headers, "content-type": "application/json" } }
      : { headers };
    return fetch(this.url + path, request);
  }

  async json(path, body?) {
    return (await this.send(path, body)).json();
  }
}

/**
 * The three services as real processes with their own keys, stores and halves, and a tap on each link.
 * `mains` names the command of each role that runs another version.
 */
export async function deploy(
  caseFolder,
  flags: Record<string, string[]> = {},
  mains: Record<string, string> = {},
) {
  const folder = scratch();
  await gridpipe(["certs"], { cwd: folder });
  const keys = Object.fromEntries(ROLES.map((role) => [role, readIdentity(join(folder, "keys", role))]));
  const halves = { gno: join(folder, "gno"), eno: join(folder, "eno") };
  for (const [role, half] of [
    ["gno", "gas"],
    ["eno", "power"],
  ]) {
    for (const entry of ["contract.yaml", half]) {
      cpSync(join(caseFolder, entry), join(halves[role], entry), { recursive: true });
    }
  }

  const taps = {
    exchange: new Tap(keys, "eno", "gno"),
    gno: new Tap(keys, "orchestrator", "gno"),
    eno: new Tap(keys, "orchestrator", "eno"),
  };
  const [exchange, toGno, toEno] = await Promise.all(Object.values(taps).map((tap) => tap.listen()));
  const operator = (role, more = []) =>
    new Service(role, folder, [
      "--case",
      halves[role],
      "--solver-threads",
      "1",
      ...more,
      ...(flags.operators ?? []),
      ...(flags[role] ?? []),
    ]);
  const services = {
    gno: operator("gno"),
    eno: operator("eno", ["--gno", exchange]),
    orchestrator: new Service("orchestrator", folder, [
      "--gno",
      toGno,
      "--eno",
      toEno,
      ...(flags.orchestrator ?? []),
    ]),
  };
  for (const [role, main] of Object.entries(mains)) services[role].main = main;
  const close = async () => {
    await Promise.all(Object.values(services).map((service) => service.stop()));
    for (const tap of Object.values(taps)) tap.close();
  };
  await Promise.all(Object.values(services).map((service) => service.start())).catch(async (error) => {
    await close();
    throw error;
  });
  taps.exchange.target = taps.gno.target = services.gno.ports.grpc;
  taps.eno.target = services.eno.ports.grpc;

  /** Waits for a run to end, through restarts of the orchestrator. */
  const ended = async (id) => {
    for (let tries = 0; tries < 6000; tries++) {
      const run = await services.orchestrator.json(`/v1/runs/${id}`).catch(() => undefined);
      if (["done", "failed", "cancelled"].includes(run?.state)) return run;
      await setTimeout(100);
    }
    throw new Error("The run did not end.");
  };
  const start = async (settings) => (await services.orchestrator.json("/v1/runs", settings)).id;
  return {
    ...services,
    taps,
    keys,
    halves,
    start,
    ended,
    run: (settings) => start(settings).then(ended),
    close,
  };
}
