import { EventSourceParserStream } from "eventsource-parser/stream";
import pRetry from "p-retry";
import type { RunResult } from "../../lib/run/result.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import type { RunEvent } from "../../services/orchestrator/runs/orchestrator.js";
import { concludeRun, type RunOptions } from "../run/outcome.js";
import { type Server, Unreachable } from "./server.js";

/** Follows a run on an orchestrator to its end, through restarts of the service. Aborting cancels the run. */
export async function followRun(server: Server, { id }: RunRecord, options: RunOptions): Promise<RunResult> {
  const path = `v1/runs/${id}`;
  const { signal } = options;
  const run = await pRetry(() => listen(server, path, options), {
    signal,
    retries: 12,
    minTimeout: 250,
    maxTimeout: 10_000,
    shouldRetry: (error) => error instanceof Unreachable,
  }).catch((error) => {
    if (!signal?.aborted) throw error;
    return server.post<RunRecord>(`${path}/cancel`);
  });
  return concludeRun(run, await server.get<RunResult>(`${path}/result`));
}

async function listen(server: Server, path: string, { signal, onProgress }: RunOptions): Promise<RunRecord> {
  const { body } = await server.send(`${path}/events`, { signal });
  const lost = new Unreachable("The orchestrator stopped sending progress. The run goes on when it is back.");
  if (!body) throw lost;
  try {
    for await (const { data } of body
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream())) {
      const event: RunEvent = JSON.parse(data);
      if (event.type !== "state") onProgress?.(event);
      else if (event.run.state !== "queued" && event.run.state !== "running") return event.run;
    }
  } catch (cause) {
    lost.cause = cause;
  }
  throw lost;
}
