import "reflect-metadata";
import { randomBytes, webcrypto } from "node:crypto";
import {
  AuthorityKeyIdentifierExtension,
  BasicConstraintsExtension,
  ExtendedKeyUsageExtension,
  KeyUsageFlags,
  KeyUsagesExtension,
  PemConverter,
  SubjectAlternativeNameExtension,
  SubjectKeyIdentifierExtension,
  X509Certificate,
  X509CertificateGenerator,
} from "@peculiar/x509";
import { type Identity, ROLES, type Role, serverNameOf, TLS_USAGES } from "./identity.js";
import { AUTHORITY_DAYS, DEFAULT_DAYS } from "./lifetimes.js";

export const AUTHORITY_NAME = "gridpipe trial CA";

const { subtle } = webcrypto;
const ALGORITHM = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };

/** A certificate starts an hour ago, so that a peer with a slow clock accepts it. */
const START_DAYS = -1 / 24;

/** A trial certificate authority, as PEM text. */
export interface Authority {
  cert: string;
  key: string;
}

/** A root that may sign services, but no further authority. */
export async function createAuthority(): Promise<Authority> {
  const keys = await newKeys();
  const cert = await X509CertificateGenerator.createSelfSigned({
    name: `CN=${AUTHORITY_NAME} ${randomBytes(4).toString("hex")}`,
    keys,
    signingAlgorithm: ALGORITHM,
    notBefore: daysFromNow(START_DAYS),
    notAfter: daysFromNow(AUTHORITY_DAYS),
    extensions: [
      new BasicConstraintsExtension(true, 0, true),
      new KeyUsagesExtension(KeyUsageFlags.keyCertSign, true),
      await SubjectKeyIdentifierExtension.create(keys.publicKey),
    ],
  });
  return { cert: `${cert.toString()}\n`, key: await toPem(keys.privateKey) };
}

/** A new key, and a certificate for both ends of a TLS link that ends with its authority at the latest. */
export async function issueIdentity(
  authority: Authority,
  role: Role,
  days = DEFAULT_DAYS,
): Promise<Identity> {
  const issuer = new X509Certificate(authority.cert);
  const keys = await newKeys();
  const cert = await X509CertificateGenerator.create({
    subject: `CN=${serverNameOf(role)}`,
    publicKey: keys.publicKey,
    issuer: issuer.subjectName,
    signingKey: await subtle.importKey("pkcs8", PemConverter.decodeFirst(authority.key), ALGORITHM, false, [
      "sign",
    ]),
    signingAlgorithm: ALGORITHM,
    notBefore: daysFromNow(START_DAYS),
    notAfter: new Date(Math.min(daysFromNow(days).getTime(), issuer.notAfter.getTime())),
    extensions: [
      new BasicConstraintsExtension(false, undefined, true),
      new KeyUsagesExtension(KeyUsageFlags.digitalSignature, true),
      new ExtendedKeyUsageExtension(TLS_USAGES),
      new SubjectAlternativeNameExtension([{ type: "dns", value: serverNameOf(role) }]),
      await AuthorityKeyIdentifierExtension.create(issuer.publicKey),
    ],
  });
  return { ca: authority.cert, cert: `${cert.toString()}\n`, key: await toPem(keys.privateKey) };
}

/** Throw-away keys for one local run. The authority's own key is dropped. */
export async function issueTrialIdentities(): Promise<Record<Role, Identity>> {
  const authority = await createAuthority();
  return Object.fromEntries(
    await Promise.all(ROLES.map(async (role) => [role, await issueIdentity(authority, role)])),
  );
}

function newKeys(): Promise<webcrypto.CryptoKeyPair> {
  return subtle.generateKey(ALGORITHM, true, ["sign", "verify"]);
}

async function toPem(key: webcrypto.CryptoKey): Promise<string> {
  return `${PemConverter.encode(await subtle.exportKey("pkcs8", key), PemConverter.PrivateKeyTag)}\n`;
}

function daysFromNow(days: number): Date {
  return new Date(Date.now() + days * 86_400_000);
}
