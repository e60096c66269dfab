import { createPrivateKey, randomBytes, X509Certificate } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { ROLES, type Role, readPem } from "./identity.js";
import { AUTHORITY_NAME, type Authority, createAuthority, issueIdentity } from "./issue.js";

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
export async function createKeyFolders(root: string, days: number): Promise<KeyFolder[]> {
  const taken = FILES.map((file) => join(root, file)).find((file) => existsSync(file));
  if (taken) {
    throw new InputError(
      `${taken} already exists. Add --renew for new certificates under the same CA, or name another folder.`,
    );
  }
  const authority = await createAuthority();
  writeSecrets(join(root, "ca"), { "cert.pem": authority.cert, "key.pem": authority.key });
  return Promise.all(ROLES.map((role) => writeRole(root, authority, role, days)));
}

/** Gives each role a new key and certificate under the authority in `root/ca`. */
export async function renewKeyFolders(
  root: string,
  roles: readonly Role[],
  days: number,
): Promise<KeyFolder[]> {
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
  return Promise.all(roles.map((role) => writeRole(root, authority, role, days)));
}

function isTrialAuthority({ cert, key }: Authority): boolean {
  try {
    const certificate = new X509Certificate(cert);
    const matches = certificate.checkPrivateKey(createPrivateKey({ key, passphrase: "" }));
    return matches && certificate.subject.startsWith(`CN=${AUTHORITY_NAME} `);
  } catch {
    return false;
  }
}

/** An existing token stays, as does an existing `ca.pem`, to which other authorities may have been added. */
async function writeRole(root: string, authority: Authority, role: Role, days: number): Promise<KeyFolder> {
  const folder = join(root, role);
  const { ca, cert, key } = await issueIdentity(authority, role, days);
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
