import "reflect-metadata";
import { KeyObject, webcrypto } from "node:crypto";
import * as x509 from "@peculiar/x509";
import { type Identity, ROLES, type Role, serverNameOf } from "./identity.js";

const ALG = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const newKeys = () => webcrypto.subtle.generateKey(ALG, true, ["sign", "verify"]);

export async function issueTrialIdentities(): Promise<Record<Role, Identity>> {
  const keys = await newKeys();
  const notBefore = new Date(Date.now() - 3_600_000);
  const ca = await x509.X509CertificateGenerator.createSelfSigned({
    name: "CN=gridpipe trial CA",
    keys,
    notBefore,
    signingAlgorithm: ALG,
    extensions: [new x509.BasicConstraintsExtension(true, 0, true)],
  });
  const identities = {} as Record<Role, Identity>;
  for (const role of ROLES) {
    const own = await newKeys();
    const cert = await x509.X509CertificateGenerator.create({
      subject: `CN=${serverNameOf(role)}`,
      issuer: ca.subject,
      notBefore,
      signingAlgorithm: ALG,
      publicKey: own.publicKey,
      signingKey: keys.privateKey,
      extensions: [new x509.SubjectAlternativeNameExtension([{ type: "dns", value: serverNameOf(role) }])],
    });
    const key = KeyObject.from(own.privateKey).export({ type: "pkcs8", format: "pem" }).toString();
    identities[role] = { ca: ca.toString(), cert: cert.toString(), key };
  }
  return identities;
}
