import { createHash, createPublicKey, type KeyObject, randomBytes, sign, X509Certificate } from "node:crypto";
import { bits, integer, objectId, octets, sequence, set, TRUE, tagged, text, time } from "./der.js";
import { TLS_USAGES } from "./identity.js";

const Oid = {
  ecdsaWithSha256: "1.2.840.10045.4.3.2",
  commonName: "2.5.4.3",
  subjectKeyId: "2.5.29.14",
  keyUsage: "2.5.29.15",
  subjectAltName: "2.5.29.17",
  basicConstraints: "2.5.29.19",
  authorityKeyId: "2.5.29.35",
  extendedKeyUsage: "2.5.29.37",
};

/** A certificate starts this long ago, so that a peer with a slow clock accepts it. */
const CLOCK_SKEW_MS = 3_600_000;

/** A common name and its private ECDSA key. */
export interface Party {
  name: string;
  key: KeyObject;
}

/** A self-signed root that may sign services, but no further authority. */
export function certifyAuthority(authority: Party, until: Date): string {
  const certificateSigning = bits(Buffer.from([0b0000_0100]), 2);
  return certify(authority, authority, until, [
    extension(Oid.basicConstraints, sequence(TRUE, integer(0)), { critical: true }),
    extension(Oid.keyUsage, certificateSigning, { critical: true }),
  ]);
}

/** A certificate for both ends of a TLS link, with the service's name as its DNS name. */
export function certifyService(service: Party, authority: Party, until: Date): string {
  const digitalSignature = bits(Buffer.from([0b1000_0000]), 7);
  return certify(service, authority, until, [
    extension(Oid.basicConstraints, sequence(), { critical: true }),
    extension(Oid.keyUsage, digitalSignature, { critical: true }),
    extension(Oid.extendedKeyUsage, sequence(...TLS_USAGES.map(objectId))),
    extension(Oid.subjectAltName, sequence(tagged(0x82, Buffer.from(service.name)))),
  ]);
}

/** An X.509 version 3 certificate as PEM, laid out as in RFC 5280, section 4.1. */
function certify(subject: Party, issuer: Party, until: Date, extensions: Buffer[]): string {
  const version = tagged(0xa0, integer(2));
  const positiveSerial = integer(1, ...randomBytes(16));
  const algorithm = sequence(objectId(Oid.ecdsaWithSha256));
  const validity = sequence(time(new Date(Date.now() - CLOCK_SKEW_MS)), time(until));
  const keyIds = [
    extension(Oid.subjectKeyId, octets(keyId(subject))),
    extension(Oid.authorityKeyId, sequence(tagged(0x80, keyId(issuer)))),
  ];
  const body = sequence(
    version,
    positiveSerial,
    algorithm,
    distinguishedName(issuer),
    validity,
    distinguishedName(subject),
    publicKey(subject),
    tagged(0xa3, sequence(...extensions, ...keyIds)),
  );
  return new X509Certificate(sequence(body, algorithm, bits(sign("sha256", body, issuer.key)))).toString();
}

function extension(id: string, value: Buffer, { critical = false } = {}): Buffer {
  return sequence(objectId(id), ...(critical ? [TRUE] : []), octets(value));
}

function distinguishedName({ name }: Party): Buffer {
  return sequence(set(sequence(objectId(Oid.commonName), text(name))));
}

function publicKey({ key }: Party): Buffer {
  return createPublicKey(key).export({ type: "spki", format: "der" });
}

function keyId(party: Party): Buffer {
  return createHash("sha256").update(publicKey(party)).digest().subarray(0, 20);
}
