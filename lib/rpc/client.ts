import { Client, type ServiceError } from "@grpc/grpc-js";
import { type Role, serverNameOf } from "../identity/identity.js";
import { Fault } from "./fault.js";
import {
  CHANNEL_OPTIONS,
  type CrossingOptions,
  clientCredentials,
  type Definition,
  type ReplyOf,
  type RequestOf,
  type Security,
  subjectOf,
} from "./link.js";

export interface CallOptions<Reply = never> {
  signal?: AbortSignal;
  /** Gains the size of each message of the call. */
  meter?: { bytes: number };
  /** Hears each reply of a streaming method. */
  onReply?: (reply: Reply) => void;
}

/** A service's methods as promises, which reject with a `Fault`. */
export type Stub<Service extends Definition> = {
  [Name in keyof Service]: (
    request: RequestOf<Service[Name]>,
    options?: CallOptions<ReplyOf<Service[Name]>>,
  ) => Promise<Service[Name]["responseStream"] extends true ? undefined : ReplyOf<Service[Name]>>;
};

export interface PeerOptions extends CrossingOptions {
  role: Role;
  address: string;
  security: Security;
  /** Seconds that one call may take. */
  deadline: number;
}

/** The channel to another service, which must prove that it holds its role's certificate. */
export class Peer {
  private readonly client: Client;

  constructor(private readonly options: PeerOptions) {
    const name = serverNameOf(options.role);
    this.client = new Client(options.address, clientCredentials(options.security), {
      ...CHANNEL_OPTIONS,
      "grpc.ssl_target_name_override": name,
      "grpc.default_authority": name,
      "grpc.initial_reconnect_backoff_ms": 200,
      "grpc.max_reconnect_backoff_ms": 2000,
      "grpc.use_local_subchannel_pool": 1,
      // Links are direct: a proxy in the environment must not get between the operators.
      "grpc.enable_http_proxy": 0,
      "grpc.service_config_disable_resolution": 1,
    });
  }

  stub<Service extends Definition>(service: Service): Stub<Service> {
    const methods = Object.entries(service).map(([name, method]) => [
      name,
      (request: object, options: CallOptions<unknown> = {}) => this.call(method, request, options),
    ]);
    return Object.fromEntries(methods);
  }

  close(): void {
    this.client.close();
  }

  private call(method: Definition[string], request: object, options: CallOptions<unknown>): Promise<unknown> {
    const { role, deadline, onCrossing = this.options.witness } = this.options;
    const { signal, meter, onReply } = options;
    const note = (direction: "sent" | "received", message: unknown, bytes: number) => {
      if (meter) meter.bytes += bytes;
      onCrossing?.({ direction, peer: role, method: method.path, ...subjectOf(request), bytes, message });
    };
    const read = (bytes: Buffer): unknown => {
      const reply = method.responseDeserialize(bytes);
      note("received", reply, bytes.length);
      return reply;
    };
    if (signal?.aborted) return Promise.reject(new Fault("CANCELLED"));

    return new Promise((resolve, reject) => {
      const bytes = method.requestSerialize(request);
      note("sent", request, bytes.length);
      const settle = (error: ServiceError | null, reply?: unknown) => {
        signal?.removeEventListener("abort", cancel);
        if (!error) return resolve(reply);
        if (signal?.aborted) return reject(new Fault("CANCELLED"));
        const fault = Fault.fromWire(error, role);
        if (fault.cause === undefined) note("received", { error: error.details }, 0);
        reject(fault);
      };
      const head = [
        method.path,
        () => bytes,
        read,
        request,
        { deadline: Date.now() + deadline * 1000 },
      ] as const;
      const call = method.responseStream
        ? this.client
            .makeServerStreamRequest(...head)
            .on("data", (reply) => onReply?.(reply))
            .on("error", (error) => settle(error as ServiceError))
            .on("end", () => settle(null))
        : this.client.makeUnaryRequest(...head, settle);
      const cancel = () => call.cancel();
      signal?.addEventListener("abort", cancel);
    });
  }
}
