import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { PeerCertificate } from "node:tls";
import { refuse } from "../errors.js";

export const ROLES = ["gno", "eno", "orchestrator"] as const;
export type Role = (typeof ROLES)[number];

/** What a service needs for mutual TLS, as PEM text. */
export interface Identity {
  /** The authorities that it trusts. */
  ca: string;
  /** Its certificate, then any intermediate authorities. */
  cert: string;
  key: string;
}

/** The extended key usages `serverAuth` and `clientAuth`. */
export const TLS_USAGES = ["1.3.6.1.5.5.7.3.1", "1.3.6.1.5.5.7.3.2"];

/** The DNS name that a certificate carries for its role. Clients check this name, not the host's. */
export function serverNameOf(role: Role): string {
  return `${role}.gridpipe`;
}

/** The one role that a certificate names. Wildcards and the common name do not count. */
export function roleOf({ subjectaltname }: Pick<PeerCertificate, "subjectaltname">): Role | undefined {
  // Node escapes the commas inside a name, so this split cannot be misled.
  const names = subjectaltname?.toLowerCase().split(", ") ?? [];
  const roles = ROLES.filter((role) => names.includes(`dns:${serverNameOf(role)}`));
  return roles.length === 1 ? roles[0] : undefined;
}

/** Reads a key folder, and refuses now what would otherwise fail later as a bare TLS error. */
export function readIdentity(folder: string, role?: Role): Identity {
  const [caFile, certFile, keyFile] = ["ca.pem", "cert.pem", "key.pem"].map((name) => join(folder, name));
  const [ca, cert, key] = [caFile, certFile, keyFile].map(readPem);
  const authorities = parseCertificates(caFile, ca);
  const chain = parseCertificates(certFile, cert);
  checkKey(keyFile, key, chain[0]);
  checkPurpose(certFile, chain[0], role);
  for (const certificate of chain) checkDates(certFile, certificate);
  const issuers = issuersOf(chain, authorities);
  if (issuers.length === 0) {
    refuse(
      { file: certFile },
      "No authority in ca.pem signed this certificate.",
      "Add its root to ca.pem, and put any intermediate certificates after it in cert.pem.",
    );
  }
  // A bundle may keep an old copy of an authority beside the current one.
  checkDates(caFile, issuers.find(isCurrent) ?? issuers[0]);
  return { ca, cert, key };
}

/** When an identity stops working: the first end of its certificates, or that of its authority. */
export function expiryOfIdentity({ ca, cert }: Identity): Date {
  const chain = parseCertificates("cert.pem", cert);
  const endsOf = (certificates: X509Certificate[]) => certificates.map(({ validTo }) => Date.parse(validTo));
  const issuers = endsOf(issuersOf(chain, parseCertificates("ca.pem", ca)));
  return new Date(Math.min(...endsOf(chain), issuers.length > 0 ? Math.max(...issuers) : Infinity));
}

export function hasExpired(identity: Identity): boolean {
  return expiryOfIdentity(identity).getTime() < Date.now();
}

export function ownRole({ cert }: Identity): Role | undefined {
  return roleOf({ subjectaltname: new X509Certificate(cert).subjectAltName });
}

function issuersOf(chain: X509Certificate[], authorities: X509Certificate[]): X509Certificate[] {
  return authorities.filter((authority) => chain.some((link) => link.verify(authority.publicKey)));
}

export function readPem(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === "ENOENT"
      ? refuse(
          { file },
          "The file is missing.",
          'Make keys with "gridpipe certs", or name the folder that has them.',
        )
      : refuse({ file }, `The file cannot be read (${code}).`, "Check its owner and permissions.");
  }
}

function parseCertificates(file: string, text: string): X509Certificate[] {
  try {
    const blocks = text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [text];
    return blocks.map((block) => new X509Certificate(block));
  } catch {
    return refuse({ file }, "This is not a PEM certificate.", 'Convert it with "openssl x509 -outform pem".');
  }
}

function checkKey(file: string, key: string, certificate: X509Certificate): void {
  let matches: boolean;
  try {
    matches = certificate.checkPrivateKey(createPrivateKey({ key, passphrase: "" }));
  } catch {
    refuse({ file }, "This is not an unencrypted PEM private key.", 'Convert it with "openssl pkey".');
  }
  if (!matches) refuse({ file }, "The key does not belong to cert.pem.", "Copy the two files as a pair.");
}

function checkPurpose(file: string, certificate: X509Certificate, expected?: Role): void {
  const role = roleOf({ subjectaltname: certificate.subjectAltName });
  if (!role) {
    const names = ROLES.map(serverNameOf).join(", ");
    refuse({ file }, "The certificate has no single role.", `Give it exactly one of the DNS names ${names}.`);
  }
  if (expected && role !== expected) {
    refuse(
      { file },
      `The certificate is for the ${role}, not the ${expected}.`,
      `Use the ${expected}'s keys.`,
    );
  }
  const usages: string[] | undefined = certificate.keyUsage;
  if (usages && !TLS_USAGES.every((usage) => usages.includes(usage))) {
    refuse(
      { file },
      "The certificate's key usage is too narrow.",
      "Issue it for both serverAuth and clientAuth.",
    );
  }
}

function isCurrent({ validFrom, validTo }: X509Certificate): boolean {
  return Date.parse(validFrom) <= Date.now() && Date.now() <= Date.parse(validTo);
}

function checkDates(file: string, certificate: X509Certificate): void {
  if (isCurrent(certificate)) return;
  const [from, to] = [certificate.validFrom, certificate.validTo].map((date) => new Date(date).toISOString());
  if (Date.now() < Date.parse(from)) {
    refuse({ file }, `The certificate is not valid before ${from}.`, "Check this machine's clock.");
  }
  refuse(
    { file },
    `The certificate expired at ${to}.`,
    'Renew it; for trial keys, run "gridpipe certs --renew".',
  );
}
