import { setTimeout as sleep } from "node:timers/promises";
import { BadGateway, Unreachable } from "./server.js";

/** How long a command bears a service's silence. */
const PATIENCE_MS = 15 * 60_000;

export interface Patience {
  signal?: AbortSignal;
  /** Hears, in words, that the command or the run is waiting. */
  onNotice?: (text: string) => void;
}

/**
 * Repeats `work` while the link to a service fails. `work` calls `heard` whenever the service has answered, which
 * starts the wait anew. A service that is not yet `known` may be a wrong URL, so then only a proxy's faults are borne.
 */
export async function ridingOut<T>(
  work: (heard: () => void) => Promise<T>,
  { signal, onNotice }: Patience,
  known = true,
): Promise<T> {
  let [tries, since] = [0, 0];
  const heard = () => {
    tries = 0;
  };
  for (; ; tries++) {
    try {
      return await work(heard);
    } catch (error) {
      if (signal?.aborted || !(error instanceof (known ? Unreachable : BadGateway))) throw error;
      if (tries === 0) since = performance.now();
      if (tries === 1) onNotice?.(`${error.message} Trying again for up to ${PATIENCE_MS / 60_000} minutes.`);
      if (performance.now() - since > PATIENCE_MS) throw error;
    }
    await sleep(Math.min(250 * 2 ** tries, 10_000), undefined, { signal });
  }
}
