import { X509Certificate } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { InputError } from "../../lib/errors.js";
import { type Identity, readIdentity, roleOf } from "../../lib/identity/identity.js";
import { createAuthority, issueIdentity, issueTrialIdentities } from "../../lib/identity/issue.js";
import { scratch } from "../support/folders.js";
import { handshake } from "./handshake.js";

const ours = await issueTrialIdentities();
const theirs = await issueTrialIdentities();
const unnamed = await createAuthority();

afterEach(() => vi.useRealTimers());

function folderOf(identity: Identity) {
  const folder = scratch();
  for (const [name, text] of Object.entries(identity)) writeFileSync(join(folder, `${name}.pem`), text);
  return folder;
}

describe("trial identities", () => {
  test("tell each end the other's role", async () => {
    expect(await handshake(ours.eno, ours.gno, "gno")).toBe("eno");
    expect(await handshake(ours.orchestrator, ours.eno, "eno")).toBe("orchestrator");
  });

  test("refuse another CA's client, and a server in the wrong role", async () => {
    expect(await handshake({ ...theirs.eno, ca: ours.eno.ca }, ours.gno, "gno")).toBe("refused");
    expect(await handshake(ours.orchestrator, ours.eno, "gno")).toBe("refused");
  });

  test("end with their CA at the latest, also after 2049", async () => {
    vi.setSystemTime("2045-01-01T00:00:00Z");
    const authority = await createAuthority();
    vi.setSystemTime("2054-12-01T00:00:00Z");
    const { validTo } = new X509Certificate((await issueIdentity(authority, "gno")).cert);
    expect(new Date(validTo)).toEqual(new Date("2054-12-30T00:00:00Z"));
  });
});

test.each([
  ["DNS:gno.gridpipe", "gno"],
  ["DNS:host.example, DNS:ENO.gridpipe, IP Address:127.0.0.1", "eno"],
  ["DNS:gno.gridpipe, DNS:eno.gridpipe", undefined],
  ["DNS:*.gridpipe", undefined],
  ["DNS:a.gno.gridpipe", undefined],
  ["URI:gno.gridpipe", undefined],
  [undefined, undefined],
])("the role of %s is %s", (subjectaltname, role) => {
  expect(roleOf({ subjectaltname })).toBe(role);
});

describe("readIdentity", () => {
  test("reads a folder, with Windows line ends and other roots too", () => {
    const identity = { ...ours.gno, ca: (theirs.gno.ca + ours.gno.ca).replaceAll("\n", "\r\n") };
    expect(readIdentity(folderOf(identity), "gno")).toEqual(identity);
  });

  test.each([
    [{ key: ours.eno.key }, /key\.pem: The key does not belong/],
    [{ key: "" }, /key\.pem: This is not an unencrypted PEM/],
    [{ cert: ours.gno.key }, /cert\.pem: This is not a PEM certificate/],
    [{ ca: "" }, /ca\.pem: This is not a PEM certificate/],
    [{ ca: theirs.gno.ca }, /cert\.pem: No authority in ca\.pem/],
    [ours.eno, /is for the eno, not the gno/],
    [unnamed, /has no single role/],
  ])("names the fault (%#)", (change, message) => {
    const read = () => readIdentity(folderOf({ ...ours.gno, ...change }), "gno");
    expect(read).toThrow(InputError);
    expect(read).toThrow(message);
  });

  test("names a missing file", () => {
    const folder = folderOf(ours.gno);
    rmSync(join(folder, "key.pem"));
    expect(() => readIdentity(folder)).toThrow(/key\.pem: The file is missing/);
  });

  test.each([
    [366, /expired at/],
    [-1, /not valid before/],
  ])("refuses a certificate %i days after its issue", (days, message) => {
    vi.setSystemTime(Date.now() + days * 86_400_000);
    expect(() => readIdentity(folderOf(ours.gno))).toThrow(message);
  });
});
