import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { PeerCertificate } from "node:tls";
import { InputError } from "../errors.js";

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

export function readIdentity(folder: string): Identity {
  const [ca, cert, key] = ["ca.pem", "cert.pem", "key.pem"].map((name) => {
    try {
      return readFileSync(join(folder, name), "utf8");
    } catch {
      throw new InputError(
        `${join(folder, name)}: The file cannot be read. Make keys with "gridpipe certs".`,
      );
    }
  });
  if (!new X509Certificate(cert).checkPrivateKey(createPrivateKey(key))) {
    throw new InputError(`${folder}: key.pem does not belong to cert.pem.`);
  }
  return { ca, cert, key };
}
