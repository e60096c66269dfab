import {
  createPrivateKey,
  generateKeyPairSync,
  type KeyObject,
  randomBytes,
  X509Certificate,
} from "node:crypto";
import { certifyAuthority, certifyService } from "./certificate.js";
import { type Identity, ROLES, type Role, serverNameOf } from "./identity.js";

export const AUTHORITY_DAYS = 3650;
export const DEFAULT_DAYS = 365;

const AUTHORITY_NAME = "gridpipe trial CA";

/** A trial certificate authority, as PEM text. */
export interface Authority {
  cert: string;
  key: string;
}

export function createAuthority(): Authority {
  const key = newKey();
  const name = `${AUTHORITY_NAME} ${randomBytes(4).toString("hex")}`;
  return { cert: certifyAuthority({ name, key }, daysFromNow(AUTHORITY_DAYS)), key: toPem(key) };
}

/** Whether `createAuthority` made this pair. Only then can `issueIdentity` sign with it. */
export function isTrialAuthority({ cert, key }: Authority): boolean {
  try {
    const certificate = new X509Certificate(cert);
    const matches = certificate.checkPrivateKey(createPrivateKey({ key, passphrase: "" }));
    return matches && certificate.subject.startsWith(`CN=${AUTHORITY_NAME} `);
  } catch {
    return false;
  }
}

/** A new key and certificate, which ends with its authority at the latest. */
export function issueIdentity(authority: Authority, role: Role, days = DEFAULT_DAYS): Identity {
  const { subject, validTo } = new X509Certificate(authority.cert);
  const issuer = { name: subject.slice("CN=".length), key: createPrivateKey(authority.key) };
  const until = new Date(Math.min(daysFromNow(days).getTime(), Date.parse(validTo)));
  const key = newKey();
  const cert = certifyService({ name: serverNameOf(role), key }, issuer, until);
  return { ca: authority.cert, cert, key: toPem(key) };
}

/** Throw-away keys for one local run. The authority's own key is dropped. */
export async function issueTrialIdentities(): Promise<Record<Role, Identity>> {
  const authority = createAuthority();
  const entries = ROLES.map((role) => [role, issueIdentity(authority, role)]);
  return Object.fromEntries(entries) as Record<Role, Identity>;
}

function newKey(): KeyObject {
  return generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
}

function toPem(key: KeyObject): string {
  return key.export({ type: "pkcs8", format: "pem" }).toString();
}

function daysFromNow(days: number): Date {
  return new Date(Date.now() + days * 86_400_000);
}
