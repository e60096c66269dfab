import { randomUUID } from "node:crypto";
import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, test } from "vitest";
import { ROLES } from "../../lib/identity/identity.js";
import { packageRoot } from "../../lib/package.js";
import { scratch } from "../support/folders.js";
import { AUTUMN, playLiveWeek } from "../support/live-week.js";
import { freePorts } from "../support/ports.js";
import { caseOf } from "../support/small-case.js";
import { Api } from "./api.js";
import { docker, inspect, shell } from "./docker.js";

const project = `gridpipe-test-${randomUUID().slice(0, 8)}`;
const [gno, eno, orchestrator] = await freePorts(3);
const ports = { gno, eno, orchestrator };
const caseFolder = caseOf(AUTUMN);
chmodSync(caseFolder, 0o755);

const compose = (command: string) =>
  shell(`docker compose -f docker-compose.yml -f ops/staff-pages.yml ${command}`, packageRoot, {
    COMPOSE_PROJECT_NAME: project,
    GRIDPIPE_CASE: caseFolder,
    GRIDPIPE_PORT: `${orchestrator}`,
    GRIDPIPE_GNO_PORT: `${gno}`,
    GRIDPIPE_ENO_PORT: `${eno}`,
    GRIDPIPE_GNO_APPROVES: "true",
  });

afterAll(() => compose("down --volumes --rmi local"));

test("a live week across the autumn clock change verifies on both sides", async () => {
  await compose("up --detach --build");
  const services = {};
  for (const role of ROLES) {
    const token = await docker("exec", (await inspect(project, role)).Id, "cat", "/keys/token");
    const [api, tokenFile] = [new Api(ports[role], token), join(scratch(), "token")];
    writeFileSync(tokenFile, token);
    await api.until("/v1/runs");
    services[role] = { url: api.url, tokenFile };
  }
  const crash = async (role: string) => {
    const { Id } = await inspect(project, role);
    await docker("kill", "--signal=KILL", Id);
    await docker("wait", Id);
    await docker("start", Id);
  };
  await playLiveWeek({ ...services, crash });
});
