import { promisify } from "node:util";
import { Server, type ServerUnaryCall, type ServerWritableStream, type sendUnaryData } from "@grpc/grpc-js";
import type { Logger } from "pino";
import { InputError } from "../errors.js";
import { type Role, roleOf } from "../identity/identity.js";
import { Fault, type FaultCode } from "./fault.js";
import {
  CHANNEL_OPTIONS,
  type CrossingOptions,
  type Definition,
  type ReplyOf,
  type RequestOf,
  type Security,
  serverCredentials,
  subjectOf,
} from "./link.js";
import { logRefusedCertificates } from "./refusals.js";

export interface Call<Reply = never> {
  /** Fires when the caller cancels, its deadline passes or its link drops. */
  signal: AbortSignal;
  /** Sends one reply of a streaming method. */
  send(reply: Reply): void;
}

type Answer<Method extends Definition[string]> = Method["responseStream"] extends true
  ? Promise<void>
  : Promise<ReplyOf<Method>> | ReplyOf<Method>;

export type Handlers<Service extends Definition> = {
  [Name in keyof Service]: (
    request: RequestOf<Service[Name]>,
    call: Call<ReplyOf<Service[Name]>>,
  ) => Answer<Service[Name]>;
};

/** How one served call ended. */
export interface CallOutcome {
  method: string;
  run?: string;
  day?: number;
  code: FaultCode | "OK";
  seconds: number;
  fault?: Fault;
}

export interface RpcServerOptions extends CrossingOptions {
  role: Role;
  security: Security;
  log: Logger;
  onOutcome(outcome: CallOutcome): void;
}

type Incoming = ServerUnaryCall<Buffer, Buffer> | ServerWritableStream<Buffer, Buffer>;
type Handler = (request: object, call: Call<unknown>) => unknown;

const asIs = (bytes: Buffer): Buffer => bytes;

/** A gRPC server that checks each caller's role, reports every message that crosses, and hides causes. */
export class RpcServer {
  readonly grpc = new Server(CHANNEL_OPTIONS);
  /** The full names of the services that it serves. */
  readonly served = new Set<string>();

  constructor(private readonly options: RpcServerOptions) {}

  /** Serves a service to one role. Plain text proves no role, so there every caller is taken for it. */
  serve<Service extends Definition>(service: Service, caller: Role, handlers: Handlers<Service>): void {
    for (const [name, method] of Object.entries(service)) {
      this.served.add(method.path.split("/")[1]);
      const handler = handlers[name] as Handler;
      const unary = (call: Incoming, done: sendUnaryData<Buffer>) =>
        this.answer(method, caller, handler, call, (bytes) => done(null, bytes)).then(
          (error) => error && done(error),
        );
      const streaming = (call: ServerWritableStream<Buffer, Buffer>) =>
        this.answer(method, caller, handler, call, (bytes) => call.write(bytes)).then((error) =>
          error ? call.emit("error", error) : call.end(),
        );
      // Bytes are decoded only after the role check, and a decoder's error text never goes back.
      if (method.responseStream) this.grpc.register(method.path, streaming, asIs, asIs, "serverStream");
      else this.grpc.register(method.path, unary, asIs, asIs, "unary");
    }
  }

  /** Returns the port, which the system picks when `address` ends in `:0`. */
  async listen(address: string): Promise<number> {
    try {
      const port = await promisify(this.grpc.bindAsync).call(
        this.grpc,
        address,
        serverCredentials(this.options.security),
      );
      logRefusedCertificates(this.grpc, this.options.log);
      return port;
    } catch {
      throw new InputError(`Cannot listen on ${address}. Choose a free port on an address of this host.`);
    }
  }

  /** Cuts off calls in progress. Their callers retry, and every step can be repeated. */
  close(): void {
    this.grpc.forceShutdown();
  }

  private async answer(
    method: Definition[string],
    caller: Role,
    handler: Handler,
    call: Incoming,
    write: (bytes: Buffer) => void,
  ): Promise<ReturnType<Fault["toWire"]> | undefined> {
    const { role, log, onCrossing = this.options.witness, onOutcome } = this.options;
    const started = performance.now();
    const abort = new AbortController();
    call.on("cancelled", () => abort.abort());
    const peer = this.identify(call, caller);
    let subject: ReturnType<typeof subjectOf> = {};
    const note = (direction: "sent" | "received", message: unknown, bytes: number) =>
      peer && onCrossing?.({ direction, peer, method: method.path, ...subject, bytes, message });
    const send = (reply: unknown) => {
      const bytes = method.responseSerialize(reply);
      note("sent", reply, bytes.length);
      write(bytes);
    };

    let fault: Fault | undefined;
    try {
      if (peer !== caller) throw new Fault("FORBIDDEN", `The caller's role is ${peer ?? "unknown"}.`);
      const request = decode(method, call.request);
      subject = subjectOf(request);
      note("received", request, call.request.length);
      const reply = await handler(request, { signal: abort.signal, send });
      if (!method.responseStream) send(reply);
    } catch (error) {
      fault = abort.signal.aborted ? new Fault("CANCELLED") : Fault.from(error);
    }

    const outcome = { method: method.path, ...subject, code: fault?.code ?? ("OK" as const) };
    log[fault && fault.code !== "APPROVAL_PENDING" ? "warn" : "info"](
      { ...outcome, err: fault?.cause },
      fault?.message ?? "Answered a call.",
    );
    const record = (write: () => void) => {
      try {
        write();
      } catch (error) {
        log.error({ ...outcome, err: error }, "Cannot record how the call ended.");
      }
    };
    record(() => fault && note("sent", { error: fault.toWire(role).details }, 0));
    record(() => onOutcome({ ...outcome, fault, seconds: (performance.now() - started) / 1000 }));
    return fault?.toWire(role);
  }

  private identify(call: Incoming, expected: Role): Role | undefined {
    if (this.options.security === "plaintext") return expected;
    const certificate = call.getAuthContext().sslPeerCertificate;
    return certificate && roleOf(certificate);
  }
}

function decode(method: Definition[string], bytes: Buffer): object {
  try {
    return method.requestDeserialize(bytes);
  } catch (error) {
    throw new Fault("INVALID_MESSAGE", error);
  }
}
