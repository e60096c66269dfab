import type { TLSSocket, Server as TlsServer } from "node:tls";
import type { Server } from "@grpc/grpc-js";
import type { Logger } from "pino";

/** A refused caller tries again every few seconds. */
const QUIET_MS = 60_000;

/** Logs why a listening server turns a caller's certificate away, which gRPC does in silence. */
export function logRefusedCertificates(server: Server, log: Logger): void {
  // gRPC has no public way to its listeners. A test fails if this one goes.
  const { http2Servers } = server as unknown as { http2Servers?: Map<TlsServer, unknown> };
  const logged = new Map<string, number>();
  for (const listener of http2Servers?.keys() ?? []) {
    listener.on("tlsClientError", (_, { authorizationError }: TLSSocket) => {
      const reason = String(authorizationError);
      if (!authorizationError || performance.now() - (logged.get(reason) ?? -Infinity) < QUIET_MS) return;
      logged.set(reason, performance.now());
      const why = reason === "CERT_HAS_EXPIRED" ? "has expired" : "is not trusted";
      log.warn({ reason }, `Refused a caller whose certificate ${why}.`);
    });
  }
}
