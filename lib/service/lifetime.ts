import { once } from "node:events";
import type { Logger } from "pino";

/** Starts a service, keeps it until SIGTERM or SIGINT, and closes it. It also closes one that cannot start. */
export async function serveUntilStopped(
  log: Logger,
  start: () => Promise<Record<string, number>>,
  close: () => Promise<void>,
): Promise<void> {
  const stopped = Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]);
  try {
    log.info({ ports: await start() }, "Listening.");
    await stopped;
  } finally {
    await close();
  }
  log.info("Stopped.");
}
