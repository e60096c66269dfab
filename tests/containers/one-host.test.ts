import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DockerComposeEnvironment, Wait } from "testcontainers";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROLES } from "../../lib/identity/identity.js";
import { packageRoot } from "../../lib/package.js";
import { gridpipe, MAIN } from "../support/cli.js";
import { shellBlocks } from "../support/code-blocks.js";
import { SIX_BUS, scratch } from "../support/folders.js";
import { freePorts } from "../support/ports.js";
import { Api, costsOf, localRun } from "./api.js";
import { docker, inspect, publishedPorts, shell } from "./docker.js";

const project = `gridpipe-test-${randomUUID().slice(0, 8)}`;
const [port] = await freePorts(1);
const env = {
  COMPOSE_PROJECT_NAME: project,
  COMPOSE_FILE: join(packageRoot, "docker-compose.yml"),
  GRIDPIPE_CASE: SIX_BUS,
  GRIDPIPE_PORT: String(port),
  GRIDPIPE_DISCLOSE: "totals",
  GRIDPIPE_ADMM: "true",
};
const home = scratch();
const [firstRun, readDisclosures, renewKeys] = shellBlocks("docs/deployment.md", "One host");
let api: Api;

/** Types commands of the manual, with this test's port and this checkout's command. */
const type = (script: string) =>
  shell(script.replace(":8080", `:${port}`).replaceAll("npx gridpipe", `node "${MAIN}"`), home, env);
const idOf = async (service: string) => (await inspect(project, service)).Id;
const inside = async (service: string, script: string) =>
  docker("exec", await idOf(service), "sh", "-ec", script);

beforeAll(async () => {
  await new DockerComposeEnvironment(packageRoot, "docker-compose.yml")
    .withProjectName(project)
    .withEnvironment(env)
    .withBuild()
    .withDefaultWaitStrategy(Wait.forHealthCheck())
    .withStartupTimeout(300_000)
    .up();
  api = new Api(port, await inside("orchestrator", "cat /keys/token"));
});

afterAll(() => type("docker compose down --volumes --rmi local"));

describe.each([
  { role: "gno", half: "gas", networks: ["exchange", "gno-control"] },
  { role: "eno", half: "power", networks: ["eno-control", "exchange"] },
  { role: "orchestrator", half: undefined, networks: ["default", "eno-control", "gno-control"] },
])("the $role", ({ role, half, networks }) => {
  test("is healthy, and has no privileges", async () => {
    const { State, HostConfig } = await inspect(project, role);
    expect(State.Health.Status).toBe("healthy");
    expect(HostConfig).toMatchObject({
      ReadonlyRootfs: true,
      CapDrop: ["ALL"],
      RestartPolicy: { Name: "unless-stopped" },
    });
    expect(await inside(role, "cat /proc/1/status")).toMatch(
      /^Uid:\t1000\t.*^CapBnd:\t0+$.*^NoNewPrivs:\t1$/ms,
    );
    await expect(inside(role, "touch /tmp/file")).rejects.toThrow(/Read-only file system/);
  });

  test("holds only its own code", async () => {
    const listing = await inside(role, "cd /app && ls -d * dist/* dist/services/* dist/lib/* node_modules/*");
    const paths = listing.split("\n");
    expect(paths.filter((path) => path.startsWith("dist/services/"))).toEqual([`dist/services/${role}`]);
    for (const path of ["cases", "dist/cli", "node_modules/typescript"]) expect(paths).not.toContain(path);
    for (const path of ["dist/lib/solver", "node_modules/highs"])
      expect(paths.includes(path)).toBe(Boolean(half));
  });

  test("mounts only its own half, keys and store", async () => {
    const { Mounts } = await inspect(project, role);
    const mounts = Mounts.map(({ Destination, Name, RW }: Record<string, string>) => [Destination, Name, RW]);
    const ownCase = half ? ["contract.yaml", half].map((name) => [`/case/${name}`, undefined, false]) : [];
    expect(mounts.sort()).toEqual([
      ...ownCase,
      ["/data", `${project}_${role}-data`, true],
      ["/keys", `${project}_${role}-keys`, false],
    ]);
    expect(await inside(role, "ls /keys")).toBe("ca.pem\ncert.pem\nkey.pem\ntoken");
  });

  test(half ? "publishes nothing, and has no route out" : "publishes one port, on loopback", async () => {
    const { HostConfig, NetworkSettings } = await inspect(project, role);
    const joined = Object.keys(NetworkSettings.Networks).sort();
    expect(joined).toEqual(networks.map((name) => `${project}_${name}`));
    expect(publishedPorts(HostConfig.PortBindings)).toEqual(half ? [] : [`127.0.0.1:${port} > 8080/tcp`]);
    const internal = await docker("network", "inspect", "--format={{.Internal}}", ...joined);
    expect(internal.includes("false")).toBe(!half);
  });
});

test("the API refuses calls with no token, or with an operator's", async () => {
  expect((await fetch(`${api.url}/healthz`)).status).toBe(200);
  expect((await fetch(`${api.url}/v1/runs`)).status).toBe(401);
  const stranger = new Api(port, await inside("gno", "cat /keys/token"));
  await expect(stranger.start({})).rejects.toThrow(/401/);
  expect(await api.ask("/v1/runs")).toEqual({ runs: [] });
});

test("the manual's commands schedule two days and show what the GNO revealed", async () => {
  await type(firstRun);
  expect((await api.ask("/v1/runs")).runs).toMatchObject([{ state: "done", daysDone: 2 }]);
  expect(await type(readDisclosures)).toContain("to eno");
});

test.each(["co", "do", "shared", "admm"])("%s costs the same as in a local run", async (method) => {
  const tokenFile = join(scratch(), "token");
  writeFileSync(tokenFile, api.token);
  const flags = ["--method", method, "--gas-variant", "congested"];
  const [remote, local] = await Promise.all([
    gridpipe(["run", "--server", api.url, "--token-file", tokenFile, "--json", ...flags], { cwd: scratch() }),
    localRun(...flags),
  ]);
  expect(remote.code, remote.stderr).toBe(0);
  expect(costsOf(JSON.parse(remote.stdout))).toEqual(costsOf(local));
});

test("a run gives the same days when each container is killed in the middle of it", async () => {
  const id = await api.start({ gasVariant: "congested", days: 365 });
  await api.nextDay(id);
  for (const role of ROLES) {
    const container = await idOf(role);
    await docker("kill", container);
    await docker("start", container);
    await api.nextDay(id);
  }
  await api.ask(`/v1/runs/${id}/cancel`, {});
  const { daysDone, summary } = await api.ask(`/v1/runs/${id}`);
  expect(costsOf(summary)).toEqual(
    costsOf(await localRun("--gas-variant", "congested", "--days", `${daysDone}`)),
  );
});

test("the manual's renewal changes every certificate and keeps the token", async () => {
  const certificates = () => Promise.all(ROLES.map((role) => inside(role, "cat /keys/cert.pem")));
  const before = await certificates();
  await type(renewKeys);
  expect(new Set([...before, ...(await certificates())]).size).toBe(6);
  await api.operatorsUp();
});

test("every service stops cleanly during a run, which goes on at the next `up`", async () => {
  const id = await api.start({ days: 365 });
  await api.nextDay(id);
  await type("docker compose stop");
  for (const role of ROLES) expect((await inspect(project, role)).State.ExitCode, role).toBe(0);

  await type("docker compose down && docker compose up --detach");
  await api.nextDay(id);
});
