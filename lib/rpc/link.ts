import {
  ChannelCredentials,
  type ChannelOptions,
  experimental,
  type MethodDefinition,
  ServerCredentials,
} from "@grpc/grpc-js";
import type { Identity, Role } from "../identity/identity.js";
import { LiveKeys } from "../identity/live-keys.js";

/** Mutual TLS, unless plain text was asked for by name. */
export type Security = Identity | "plaintext";

/** A service as ts-proto generates it. */
// biome-ignore lint/suspicious/noExplicitAny: a message type is both read and written, so `unknown` cannot bound it
export type Definition = Record<string, MethodDefinition<any, any>>;
export type RequestOf<Method extends Definition[string]> = ReturnType<Method["requestDeserialize"]>;
export type ReplyOf<Method extends Definition[string]> = ReturnType<Method["responseDeserialize"]>;

/** One message, or one error code, that crossed a link. */
export interface Crossing {
  direction: "sent" | "received";
  peer: Role;
  /** The gRPC path. */
  method: string;
  run?: string;
  day?: number;
  bytes: number;
  message: unknown;
}

export type CrossingListener = (crossing: Crossing) => void;

/** @deprecated Use `CrossingListener`. */
export type Witness = CrossingListener;

/** The option that both ends of a link take. */
export interface CrossingOptions {
  /** Hears each message as it crosses. If it throws, a message on its way out is not sent. */
  onCrossing?: CrossingListener;
  /** @deprecated Use `onCrossing`. */
  witness?: CrossingListener;
}

type Subject = Pick<Crossing, "run" | "day">;

/** The run and day that a request names, if any. */
export function subjectOf(request: Subject & { turn?: Subject }): Subject {
  const { run, day } = request.turn ?? request;
  return { run: run?.slice(0, 36), day };
}

const MAX_MESSAGE_BYTES = 64 * 2 ** 20;

export const CHANNEL_OPTIONS: ChannelOptions = {
  "grpc.max_receive_message_length": MAX_MESSAGE_BYTES,
  "grpc.max_send_message_length": MAX_MESSAGE_BYTES,
  // A solve is silent for long stretches, so pings are what finds a dead link or a frozen peer.
  "grpc.keepalive_time_ms": 10_000,
  "grpc.keepalive_timeout_ms": 15_000,
};

export function serverCredentials(security: Security): ServerCredentials {
  if (security === "plaintext") return ServerCredentials.createInsecure();
  if (security instanceof LiveKeys) {
    const provider = providerOf(security);
    return experimental.createCertificateProviderServerCredentials(provider, provider, true);
  }
  const pair = { private_key: Buffer.from(security.key), cert_chain: Buffer.from(security.cert) };
  return ServerCredentials.createSsl(Buffer.from(security.ca), [pair], true);
}

/** Hands a server its keys, now and at each renewal. Connections that are open stay so. */
function providerOf(keys: LiveKeys): experimental.CertificateProvider {
  const senders = new Map<unknown, () => void>();
  const add = (listener: unknown, send: () => void) => {
    senders.set(listener, send);
    keys.on("renewed", send);
    // gRPC adds its listeners before it is ready to hear them.
    process.nextTick(send);
  };
  const remove = (listener: unknown) => keys.off("renewed", senders.get(listener) ?? (() => {}));
  return {
    addCaCertificateListener: (listener) =>
      add(listener, () => listener({ caCertificate: Buffer.from(keys.ca) })),
    addIdentityCertificateListener: (listener) =>
      add(listener, () =>
        listener({ certificate: Buffer.from(keys.cert), privateKey: Buffer.from(keys.key) }),
      ),
    removeCaCertificateListener: remove,
    removeIdentityCertificateListener: remove,
  };
}

export function clientCredentials(security: Security): ChannelCredentials {
  if (security === "plaintext") return ChannelCredentials.createInsecure();
  const { ca, key, cert } = security;
  return ChannelCredentials.createSsl(Buffer.from(ca), Buffer.from(key), Buffer.from(cert));
}
