import { once } from "node:events";
import type { Logger } from "pino";
import { LiveKeys } from "../identity/live-keys.js";
import type { Security } from "../rpc/link.js";

/** A handshake with a frozen peer cannot be called off, and must not keep a stopped service alive. */
const LINGER_MS = 2000;

/** Starts a service, keeps it until SIGTERM or SIGINT, and closes it. It also closes one that cannot start. */
export async function serveUntilStopped(
  log: Logger,
  start: () => Promise<Record<string, number>>,
  close: () => Promise<void>,
  security?: Security,
): Promise<void> {
  const stopped = Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]);
  try {
    log.info({ ports: await start() }, "Listening.");
    const stopWatching = security instanceof LiveKeys ? security.watch(log) : undefined;
    await stopped;
    stopWatching?.();
  } finally {
    await close();
  }
  log.info("Stopped.");
  if (security) setTimeout(() => process.exit(), LINGER_MS).unref();
}
