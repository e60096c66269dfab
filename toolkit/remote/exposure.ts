import { DAYS_READ, type Window } from "../../lib/exposure/measure.js";
import type { Exposure } from "../../lib/exposure/types.js";
import type { Patience } from "./patience.js";
import { Refused, type Server } from "./server.js";

/** Only an operator answers this, and only to its own staff. */
export function remoteExposure(
  server: Server,
  id: string,
  { to, days }: Window,
  signal?: AbortSignal,
): Promise<Exposure> {
  const query = new URLSearchParams({ ...(to && { to: `${to}` }), ...(days && { days: `${days}` }) });
  return server.get(`v1/runs/${encodeURIComponent(id)}/exposure?${query}`, signal);
}

/** For a result of these days, which is still worth having where the service has no exposure to give. */
export function exposureOfDays(
  server: Server,
  id: string,
  days: number[],
  { signal, onNotice }: Patience,
): Promise<Exposure | undefined> {
  const window = { to: days.at(-1), days: Math.min(days.length, DAYS_READ.usual) };
  return remoteExposure(server, id, window, signal).catch((error: Error) => {
    if (signal?.aborted) throw error;
    // The orchestrator has no such route, nor has version 0.1.0.
    if (!(error instanceof Refused && error.status === 404))
      onNotice?.(`The result has no exposure. ${error.message}`);
    return undefined;
  });
}
