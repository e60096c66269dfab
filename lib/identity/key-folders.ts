import { randomBytes, X509Certificate } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { ROLES, type Role, readPem } from "./identity.js";
import { type Authority, createAuthority, issueIdentity, isTrialAuthority } from "./issue.js";

const FILES = [
  join("ca", "cert.pem"),
  join("ca", "key.pem"),
  ...ROLES.flatMap((role) => ["ca.pem", "cert.pem", "key.pem", "token"].map((name) => join(role, name))),
];

export interface KeyFolder {
  folder: string;
  expires: Date;
}

/** Whether `root` holds every file that `createKeyFolders` writes. */
export function hasKeyFolders(root: string): boolean {
  return FILES.every((file) => existsSync(join(root, file)));
}

/** Writes a new authority to `root/ca`, and a folder for each role beside it. Replaces nothing. */
export function createKeyFolders(root: string, days: number): KeyFolder[] {
  const taken = FILES.map((file) => join(root, file)).find((file) => existsSync(file));
  if (taken) {
    throw new InputError(
      `${taken} already exists. Add --renew for new certificates under the same CA, or name another folder.`,
    );
  }
  const authority = createAuthority();
  writeSecrets(join(root, "ca"), { "cert.pem": authority.cert, "key.pem": authority.key });
  return ROLES.map((role) => writeRole(root, authority, role, days));
}

/** Gives each role a new key and certificate under the authority in `root/ca`. */
export function renewKeyFolders(root: string, roles: readonly Role[], days: number): KeyFolder[] {
  const folder = join(root, "ca");
  const authority = { cert: readPem(join(folder, "cert.pem")), key: readPem(join(folder, "key.pem")) };
  if (!isTrialAuthority(authority)) {
    throw new InputError(
      `${folder} is not a CA that "gridpipe certs" made. Renew these certificates with the tool that issued them.`,
    );
  }
  if (expiryOf(authority.cert).getTime() < Date.now()) {
    throw new InputError(`The CA in ${folder} has expired. Make new keys for every role in another folder.`);
  }
  return roles.map((role) => writeRole(root, authority, role, days));
}

/** An existing token stays, as does an existing `ca.pem`, to which other authorities may have been added. */
function writeRole(root: string, authority: Authority, role: Role, days: number): KeyFolder {
  const folder = join(root, role);
  const { ca, cert, key } = issueIdentity(authority, role, days);
  const lasting = { "ca.pem": ca, token: `${randomBytes(32).toString("hex")}\n` };
  const missing = Object.entries(lasting).filter(([name]) => !existsSync(join(folder, name)));
  writeSecrets(folder, { ...Object.fromEntries(missing), "cert.pem": cert, "key.pem": key });
  return { folder, expires: expiryOf(cert) };
}

/** Writes all files before it replaces any, so that a full disk cannot leave half a pair. */
function writeSecrets(folder: string, files: Record<string, string>): void {
  const draft = (name: string) => join(folder, `${name}.new`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    chmodSync(folder, 0o700);
    for (const [name, text] of Object.entries(files)) {
      rmSync(draft(name), { force: true });
      writeFileSync(draft(name), text, { mode: 0o600, flag: "wx" });
    }
    for (const name of Object.keys(files)) renameSync(draft(name), join(folder, name));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`${folder} cannot be written (${code}). Name a folder that you own.`);
  }
}

function expiryOf(cert: string): Date {
  return new Date(new X509Certificate(cert).validTo);
}
