import { execFileSync, spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test as always, expect } from "vitest";
import { ROLES, type Role, readIdentity } from "../../lib/identity/identity.js";
import { shellBlocks } from "../support/code-blocks.js";
import { scratch } from "../support/folders.js";
import { handshake } from "./handshake.js";

const [makeAuthority, issue, trustAll] = shellBlocks("docs/deployment.md", "Your own CA");

const test = always.skipIf(spawnSync("openssl", ["version"]).status !== 0 && !process.env.CI);

function run(cwd: string, role: Role, script: string) {
  execFileSync("sh", ["-ec", script], { cwd, env: { ...process.env, ROLE: role }, stdio: "pipe" });
}

/** A folder for each party, after it has followed the manual. */
function parties() {
  const homes = { gno: scratch(), eno: scratch(), orchestrator: scratch() };
  for (const role of ROLES) {
    run(homes[role], role, makeAuthority + issue);
    for (const other of ROLES.filter((name) => name !== role)) {
      cpSync(join(homes[role], `${role}-ca.pem`), join(homes[other], `${role}-ca.pem`));
    }
  }
  for (const role of ROLES) run(homes[role], role, trustAll);
  return homes;
}

const keysIn = (home: string) => readIdentity(join(home, "keys"));

test("parties with a CA each trust one another, after a renewal too", async () => {
  const { gno, eno, orchestrator } = parties();
  expect(await handshake(keysIn(eno), keysIn(gno), "gno")).toBe("eno");
  run(eno, "eno", issue);
  expect(await handshake(keysIn(orchestrator), keysIn(eno), "eno")).toBe("orchestrator");
});

test("one party's CA cannot issue another's role", async () => {
  const { gno, orchestrator } = parties();
  run(orchestrator, "eno", issue.replace("$ROLE-ca.pem", "orchestrator-ca.pem"));
  expect(await handshake(keysIn(orchestrator), keysIn(gno), "gno")).toBe("refused");
});

test("a certificate for servers only is refused at start", () => {
  const { eno } = parties();
  run(eno, "eno", issue.replace("serverAuth,clientAuth", "serverAuth"));
  expect(() => keysIn(eno)).toThrow(/both serverAuth and clientAuth/);
});
