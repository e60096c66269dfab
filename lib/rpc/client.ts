import type { ServiceError } from "@grpc/grpc-js";
import { hasExpired, ownRole, type Role } from "../identity/identity.js";
import { Channel } from "./channel.js";
import { Fault } from "./fault.js";
import {
  type CrossingOptions,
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
  private readonly channel: Channel;

  constructor(private readonly options: PeerOptions) {
    this.channel = new Channel(options.role, options.address, options.security);
  }

  stub<Service extends Definition>(service: Service): Stub<Service> {
    const methods = Object.entries(service).map(([name, method]) => [
      name,
      (request: object, options: CallOptions<unknown> = {}) => this.call(method, request, options),
    ]);
    return Object.fromEntries(methods);
  }

  /** Whether the service is there. Asking discloses nothing. */
  answers(): Promise<boolean> {
    return this.channel.answers();
  }

  close(): void {
    this.channel.close();
  }

  /** Finds the cause behind a call that the other service never answered. */
  private async diagnose(fault: Fault): Promise<Fault> {
    const { role, security } = this.options;
    this.channel.replaceIfStale();
    if (fault.code === "UNAVAILABLE" && security !== "plaintext" && hasExpired(security)) {
      return new Fault("CERTIFICATE_EXPIRED", fault.cause, ownRole(security));
    }
    const frozen = fault.code === "DEADLINE" && !(await this.answers().catch(() => true));
    return frozen ? new Fault("UNAVAILABLE", fault.cause, role) : fault;
  }

  private call(method: Definition[string], request: object, options: CallOptions<unknown>): Promise<unknown> {
    const { role, deadline, onCrossing = this.options.witness } = this.options;
    const { signal, meter, onReply } = options;
    const note = (direction: "sent" | "received", message: unknown, bytes: number) => {
      if (meter) meter.bytes += bytes;
      onCrossing?.({ direction, peer: role, method: method.path, ...subjectOf(request), bytes, message });
    };
    /** A fault on this side, which gRPC would report as the other's. */
    let own: Fault | undefined;
    const noteReceived = (message: unknown, bytes: number) => {
      try {
        note("received", message, bytes);
      } catch (error) {
        own = Fault.from(error);
      }
    };
    const read = (bytes: Buffer): unknown => {
      const reply = method.responseDeserialize(bytes);
      noteReceived(reply, bytes.length);
      if (own) throw own;
      return reply;
    };
    if (signal?.aborted) return Promise.reject(new Fault("CANCELLED"));

    return new Promise((resolve, reject) => {
      const bytes = method.requestSerialize(request);
      note("sent", request, bytes.length);
      let settled = false;
      const settle = (error: ServiceError | null, reply?: unknown) => {
        if (settled) return;
        settled = true;
        stopWatching();
        signal?.removeEventListener("abort", cancel);
        if (!error) return resolve(reply);
        if (signal?.aborted) return reject(new Fault("CANCELLED"));
        if (own) return reject(own);
        const fault = Fault.fromWire(error, role);
        if (fault.cause !== undefined) return void this.diagnose(fault).then(reject, reject);
        noteReceived({ error: error.details }, 0);
        reject(own ?? fault);
      };
      const head = [
        method.path,
        () => bytes,
        read,
        request,
        { deadline: Date.now() + deadline * 1000 },
      ] as const;
      const { client } = this.channel;
      const call = method.responseStream
        ? client
            .makeServerStreamRequest(...head)
            .on("data", (reply) => onReply?.(reply))
            .on("error", (error) => settle(error as ServiceError))
            .on("end", () => settle(null))
        : client.makeUnaryRequest(...head, settle);
      const cancel = () => call.cancel();
      const stopWatching = this.channel.watchConnecting(() => {
        own = new Fault("UNAVAILABLE", "No connection was made in time.", role);
        cancel();
      });
      signal?.addEventListener("abort", cancel);
    });
  }
}
