import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { status } from "@grpc/grpc-js";
import { pino } from "pino";
import { Registry } from "prom-client";
import { expect, onTestFinished, test, vi } from "vitest";
import { ControlServiceService } from "../../lib/generated/gridpipe/control/v1/control.js";
import { createAuthority, issueIdentity } from "../../lib/identity/issue.js";
import { LiveKeys } from "../../lib/identity/live-keys.js";
import { watchHealth } from "../../lib/monitoring/health.js";
import { Peer } from "../../lib/rpc/client.js";
import { Fault } from "../../lib/rpc/fault.js";
import { RpcServer } from "../../lib/rpc/server.js";
import { Store } from "../../lib/store/store.js";
import { scratch } from "../support/folders.js";

const DAY = 86_400_000;
vi.setSystemTime(Date.now() - 3 * DAY);
const authority = await createAuthority();
vi.useRealTimers();

/** A service that started two days ago, with a certificate for `days` days. */
async function started(role, days) {
  const [folder, lines] = [scratch(), []];
  const write = (files) => {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, `${name}.pem`), text);
  };
  vi.setSystemTime(Date.now() - 2 * DAY);
  write(await issueIdentity(authority, role, days));
  const keys = new LiveKeys(folder, role);
  vi.useRealTimers();
  return { keys, write, log: pino({}, { write: (line) => lines.push(line) }), logged: () => lines.join("") };
}

test.each(["gno", "orchestrator"])(
  "both ends name the %s's expiry, and renewal needs no restart",
  async (role) => {
    const gno = await started("gno", role === "gno" ? 1 : 365);
    const orchestrator = await started("orchestrator", role === "gno" ? 365 : 1);
    const expired = { gno, orchestrator }[role];
    const server = new RpcServer({ role: "gno", security: gno.keys, log: gno.log, onOutcome() {} });
    server.serve({ describe: ControlServiceService.describe }, "orchestrator", {
      describe: () => ({ disclose: "none", admm: false }),
    });
    const address = `127.0.0.1:${await server.listen("127.0.0.1:0")}`;
    const peer = new Peer({ role: "gno", address, security: orchestrator.keys, deadline: 300 });
    onTestFinished(() => void [peer.close(), server.close()]);
    const call = () => peer.stub(ControlServiceService).describe({});
    const obstacles = watchHealth(new Registry(), new Store(undefined, role, []), expired.keys);

    await expect(call()).rejects.toMatchObject({ code: "CERTIFICATE_EXPIRED", origin: role });
    expired.keys.check(expired.log);
    expect(expired.logged()).toMatch(/"level":50.*This service's certificate expired at/);
    expect(obstacles()).toEqual(["certificate-expired"]);
    if (role !== "gno")
      await expect.poll(gno.logged).toContain("Refused a caller whose certificate has expired");

    expired.write(await issueIdentity(authority, role));
    expired.keys.check(expired.log);
    await expect.poll(call, { timeout: 120_000 }).toMatchObject({ disclose: "none" });
    expect(obstacles()).toEqual([]);
  },
);

test("half a new pair is not taken up, and a warning is not repeated", async () => {
  const { keys, write, log, logged } = await started("gno", 20);
  const [before, renewed] = [keys.cert, await issueIdentity(authority, "gno")];
  write({ cert: renewed.cert });
  keys.check(log);
  keys.check(log);
  expect(keys.cert).toBe(before);
  expect(logged().match(/certificate expires at|does not belong/g)).toEqual([
    "certificate expires at",
    "does not belong",
  ]);
  write(renewed);
  keys.check(log);
  expect(keys.cert).toBe(renewed.cert);
});

test.each(["DISK_FULL", "CERTIFICATE_EXPIRED"])("a peer that does not know %s tries again", (code) => {
  expect(new Fault(code).toWire("gno")).toEqual({ code: status.UNAVAILABLE, details: `gno:${code}` });
});
