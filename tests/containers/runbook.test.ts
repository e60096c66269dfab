import { randomUUID } from "node:crypto";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROLES, type Role } from "../../lib/identity/identity.js";
import { packageRoot } from "../../lib/package.js";
import { gridpipe } from "../support/cli.js";
import { shellBlocks } from "../support/code-blocks.js";
import { SIX_BUS, scratch } from "../support/folders.js";
import { freePorts } from "../support/ports.js";
import { Api, costsOf, localRun } from "./api.js";
import { docker, inspect, shell } from "./docker.js";

// Each party is a Compose project with its own network, in a copy of the checkout. They meet only through
// the ports that they publish on one bridge's address, as hosts would on a private link.
const checkout = scratch();
const keys = scratch();
const prefix = `gridpipe-test-${randomUUID().slice(0, 8)}`;
const [gnoPort, enoPort, ...httpPorts] = await freePorts(5);
const httpPort = (role: Role) => httpPorts[ROLES.indexOf(role)];
const folderOf = (role: Role) => join(checkout, "ops", role);
const apiOf = (role: Role) => new Api(httpPort(role), readFileSync(join(keys, role, "token"), "utf8").trim());
const containerOf = (role: Role) => inspect(`${prefix}-${role}`, role);

/** Root's part is played by a container, so that the test asks for no password. */
const SUDO = `sudo() { docker run --rm --network none -v "$PWD:/here" -w /here "\${NODE_IMAGE:-node:24-bookworm-slim}" "$@"; }`;

const type = (role: Role, script: string) =>
  shell(`${SUDO}\n${script}`, folderOf(role), { COMPOSE_PROJECT_NAME: `${prefix}-${role}` });
const follow = (role: Role, heading: string) => type(role, shellBlocks("ops/README.md", heading).join(""));
const handOverKeys = (role: Role, folder: string) =>
  cpSync(join(keys, role), join(folderOf(role), folder), { recursive: true });

let run: string;

beforeAll(async () => {
  const files = await shell("git ls-files --cached --others --exclude-standard", packageRoot, {});
  for (const file of files.split("\n").filter((name) => existsSync(join(packageRoot, name)))) {
    cpSync(join(packageRoot, file), join(checkout, file));
  }
  for (const [role, half] of [
    ["gno", "gas"],
    ["eno", "power"],
  ] as const) {
    for (const name of ["contract.yaml", half]) {
      cpSync(join(SIX_BUS, name), join(folderOf(role), "case", name), { recursive: true });
    }
  }
  await docker("network", "create", prefix);
  const link = await docker("network", "inspect", prefix, "--format={{(index .IPAM.Config 0).Gateway}}");
  const [gno, eno] = [`${link}:${gnoPort}`, `${link}:${enoPort}`];
  const settings = {
    gno: [`GRPC_PUBLISH=${gno}`],
    eno: [`GRPC_PUBLISH=${eno}`, `GRIDPIPE_GNO=${gno}`],
    orchestrator: [`GRIDPIPE_GNO=${gno}`, `GRIDPIPE_ENO=${eno}`],
  };
  await gridpipe(["certs", keys]);
  for (const role of ROLES) {
    const lines = [...settings[role], `HTTP_PUBLISH=127.0.0.1:${httpPort(role)}`];
    writeFileSync(join(folderOf(role), ".env"), lines.join("\n"));
    handOverKeys(role, "keys");
  }
  for (const role of ROLES.toReversed()) await follow(role, "Set up");
  await apiOf("orchestrator").operatorsUp();
  run = await apiOf("orchestrator").start({ gasVariant: "congested" });
  await apiOf("orchestrator").finished(run);
});

afterAll(async () => {
  await Promise.all(
    ROLES.map((role) => type(role, "docker compose down --volumes --rmi local; sudo rm -rf keys backups")),
  );
  await docker("network", "rm", prefix);
});

test.each(ROLES)("the %s is hardened, and its API needs its token", async (role) => {
  const { Config, HostConfig } = await containerOf(role);
  expect({ ...Config, ...HostConfig }).toMatchObject({
    User: "1000:1000",
    ReadonlyRootfs: true,
    CapDrop: ["ALL"],
  });
  expect((await fetch(`${apiOf(role).url}/v1/runs`)).status).toBe(401);
  expect((await apiOf(role).ask("/v1/runs")).runs).toMatchObject([{ id: run, daysDone: 1 }]);
});

test.each(["gno", "eno"] as const)("the %s's staff fetch and verify their own half", async (role) => {
  const cwd = folderOf(role);
  const server = ["--server", apiOf(role).url, "--token-file", join(keys, role, "token")];
  expect(
    await gridpipe(["fetch", run, ...server, "--case", "case", "--out", "audit"], { cwd }),
  ).toMatchObject({ code: 0 });
  expect(await gridpipe(["verify", "audit"], { cwd })).toMatchObject({ code: 0 });
});

test("one party renews its keys, and the others need do nothing", async () => {
  await gridpipe(["certs", keys, "--renew", "--role", "gno"]);
  handOverKeys("gno", "new-keys");
  await follow("gno", "Renew keys");
  const mounted = await docker("exec", (await containerOf("gno")).Id, "cat", "/keys/cert.pem");
  expect(mounted).toBe(readFileSync(join(keys, "gno/cert.pem"), "utf8").trim());
  await expect
    .poll(() => type("gno", "docker compose logs"), { timeout: 60_000 })
    .toContain("Took up new keys");
  await apiOf("orchestrator").operatorsUp();
});

test("a restore brings back the store as it was at the backup", async () => {
  const api = apiOf("orchestrator");
  await follow("gno", "Back up");
  expect(await follow("gno", "Prune")).toContain("Deleted 0 runs");
  await api.operatorsUp();
  await api.finished(await api.start({}));
  expect((await apiOf("gno").ask("/v1/runs")).runs).toHaveLength(2);
  await follow("gno", "Restore");
  expect(await apiOf("gno").until("/v1/runs")).toMatchObject({ runs: [{ id: run, daysDone: 1 }] });
});

test("after a restore and an upgrade, the first run goes on from its stored day", async () => {
  const api = apiOf("orchestrator");
  const before = await containerOf("eno");
  // A label stands for the next version: it changes the image without a second compile.
  const dockerfile = join(checkout, "Dockerfile");
  writeFileSync(
    dockerfile,
    readFileSync(dockerfile, "utf8").replace(/^CMD .*eno.*$/m, "$&\nLABEL version=next"),
  );
  await follow("eno", "Upgrade");
  expect((await containerOf("eno")).Image).not.toBe(before.Image);
  await api.operatorsUp();
  await api.ask(`/v1/runs/${run}/resume`, { days: 2 });
  const [resumed, local] = await Promise.all([
    api.finished(run),
    localRun("--gas-variant", "congested", "--days", "2"),
  ]);
  expect(costsOf(resumed)).toEqual(costsOf(local));
});
