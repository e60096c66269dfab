import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { ROLES, readIdentity } from "../../lib/identity/identity.js";
import { createKeyFolders, renewKeyFolders } from "../../lib/identity/key-folders.js";
import { gridpipe } from "../support/cli.js";
import { scratch } from "../support/folders.js";
import { handshake } from "./handshake.js";

async function keyFolders() {
  const root = scratch();
  await createKeyFolders(root, 365);
  return root;
}

function contents(root: string) {
  const files = readdirSync(root).flatMap((top) =>
    readdirSync(join(root, top)).map((name) => `${top}/${name}`),
  );
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(root, file), "utf8")]));
}

test("certs writes private folders that OpenSSL accepts, each with its own token", async () => {
  const cwd = scratch();
  expect(await gridpipe(["certs", "--days", "30"], { cwd })).toMatchObject({ code: 0, stderr: "" });
  const root = join(cwd, "keys");
  for (const path of readdirSync(root, { recursive: true, encoding: "utf8" })) {
    expect(statSync(join(root, path)).mode & 0o077, path).toBe(0);
  }
  for (const role of ROLES) {
    const { validTo } = new X509Certificate(readIdentity(join(root, role), role).cert);
    expect((Date.parse(validTo) - Date.now()) / 86_400_000).toBeCloseTo(30, 1);
    const verify = ["verify", "-x509_strict", "-purpose", "sslserver", "-CAfile", "ca.pem", "cert.pem"];
    expect(execFileSync("openssl", verify, { cwd: join(root, role), encoding: "utf8" })).toContain("OK");
  }
  const tokens = ROLES.map((role) => contents(root)[`${role}/token`]);
  expect(new Set(tokens).size).toBe(3);
  expect(tokens[0]).toMatch(/^[0-9a-f]{64}\n$/);
});

test("certs replaces nothing unasked, even in a partial folder", async () => {
  const root = await keyFolders();
  const before = contents(root);
  expect(await gridpipe(["certs", root])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--renew"),
  });
  expect((await gridpipe(["certs", root, "--if-missing"])).code).toBe(0);
  expect(contents(root)).toEqual(before);

  rmSync(join(root, "ca"), { recursive: true });
  const partial = contents(root);
  expect((await gridpipe(["certs", root, "--if-missing"])).code).toBe(2);
  expect(contents(root)).toEqual(partial);
});

test("renewal changes one pair, which the other roles still trust", async () => {
  const root = await keyFolders();
  const before = contents(root);
  expect((await gridpipe(["certs", root, "--renew", "--role", "gno"])).code).toBe(0);
  const changed = Object.entries(contents(root)).filter(([file, text]) => text !== before[file]);
  expect(changed.map(([file]) => file)).toEqual(["gno/cert.pem", "gno/key.pem"]);
  expect(await handshake(readIdentity(join(root, "eno")), readIdentity(join(root, "gno")), "gno")).toBe(
    "eno",
  );
});

test("renewal refuses an expired CA, and one with the wrong key", async ({ onTestFinished }) => {
  const root = await keyFolders();
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 3651 * 86_400_000);
  await expect(renewKeyFolders(root, ROLES, 365)).rejects.toThrow(/has expired/);
  cpSync(join(root, "gno/key.pem"), join(root, "ca/key.pem"));
  await expect(renewKeyFolders(root, ROLES, 365)).rejects.toThrow(/is not a CA that/);
});

test.each([
  [["--days", "0"], /whole number from 1/],
  [["--role", "gno"], /goes with --renew/],
  [["--renew"], /cert\.pem: The file is missing/],
  [["file"], /cannot be written/],
])("certs %j is bad input", async (args, message) => {
  const cwd = scratch();
  writeFileSync(join(cwd, "file"), "");
  expect(await gridpipe(["certs", ...args], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
