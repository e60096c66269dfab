import { Gauge, type Registry } from "prom-client";
import { expiryOfIdentity, hasExpired } from "../identity/identity.js";
import type { Security } from "../rpc/link.js";
import type { Store } from "../store/store.js";

/** What keeps a live service from working. */
export type Obstacle = "disk-full" | "certificate-expired";

/** Adds the metrics of a service's disk and certificate, and returns its readiness check. */
export function watchHealth(metrics: Registry, store: Store, security: Security): () => Obstacle[] {
  const gauge = (name: string, help: string, read: () => number) =>
    new Gauge({
      name,
      help,
      registers: [metrics],
      collect() {
        this.set(read());
      },
    });
  gauge("gridpipe_disk_free_bytes", "What the store's disk has left.", () => store.freeBytes());
  gauge("gridpipe_disk_full", "1 while the store has no room to write.", () => Number(!store.hasRoom()));
  if (security !== "plaintext") {
    gauge(
      "gridpipe_certificate_expiry_timestamp_seconds",
      "When this service's certificate, or an authority above it, expires.",
      () => expiryOfIdentity(security).getTime() / 1000,
    );
  }
  return () => [
    ...(store.hasRoom() ? [] : ["disk-full" as const]),
    ...(security !== "plaintext" && hasExpired(security) ? ["certificate-expired" as const] : []),
  ];
}
