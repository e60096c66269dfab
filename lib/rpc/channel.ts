import { Client, connectivityState, status } from "@grpc/grpc-js";
import { type Role, serverNameOf } from "../identity/identity.js";
import { LiveKeys } from "../identity/live-keys.js";
import { CHANNEL_OPTIONS, clientCredentials, type Security } from "./link.js";

/** How long a call waits for a connection. A frozen process accepts one, and then never ends the handshake. */
export const CONNECT_MS = 10_000;

/** gRPC never gives up on a handshake, so a channel with no connection is replaced, at most this often. */
const REPLACE_MS = 60_000;

const PING_MS = 3000;

/** The connection to another service. It is made anew with renewed keys, and when it is stuck. */
export class Channel {
  client: Client;
  private made = performance.now();

  constructor(
    private readonly role: Role,
    private readonly address: string,
    private readonly security: Security,
  ) {
    this.client = this.connect();
    if (security instanceof LiveKeys) security.on("renewed", this.replace);
  }

  /** Calls `onStuck` if there is still no connection after a while. Returns what ends the watch. */
  watchConnecting(onStuck: () => void): () => void {
    const { client } = this;
    const timer = setTimeout(() => {
      if (client !== this.client) return;
      if (client.getChannel().getConnectivityState(false) !== connectivityState.CONNECTING) return;
      onStuck();
      this.replaceIfStale();
    }, CONNECT_MS).unref();
    return () => clearTimeout(timer);
  }

  /** To be called when a call has found no connection. */
  replaceIfStale(): void {
    const state = this.client.getChannel().getConnectivityState(false);
    const failing = state === connectivityState.CONNECTING || state === connectivityState.TRANSIENT_FAILURE;
    if (failing && performance.now() - this.made > REPLACE_MS) this.replace();
  }

  /** Whether the service answers gRPC's health check, which carries nothing and enters no disclosure log. */
  answers(): Promise<boolean> {
    const asIs = (bytes: Buffer) => bytes;
    const options = { deadline: Date.now() + PING_MS };
    return new Promise((resolve) =>
      this.client.makeUnaryRequest(
        "/grpc.health.v1.Health/Check",
        asIs,
        asIs,
        Buffer.of(),
        options,
        (error) => resolve(!error || error.code === status.UNIMPLEMENTED),
      ),
    );
  }

  close(): void {
    if (this.security instanceof LiveKeys) this.security.off("renewed", this.replace);
    this.client.close();
  }

  /** Calls in progress end on the old connection. */
  private readonly replace = (): void => {
    const old = this.client;
    this.client = this.connect();
    this.made = performance.now();
    old.close();
  };

  private connect(): Client {
    const name = serverNameOf(this.role);
    return new Client(this.address, clientCredentials(this.security), {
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
}
