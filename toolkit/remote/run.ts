import { randomUUID } from "node:crypto";
import { EventSourceParserStream } from "eventsource-parser/stream";
import type { RunResult } from "../../lib/run/result.js";
import type { RunExtras, RunSettings } from "../../lib/run/settings.js";
import { describeWait } from "../../lib/run/waiting.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import type { RunEvent } from "../../services/orchestrator/runs/orchestrator.js";
import { concludeRun, type RunOptions } from "../run/outcome.js";
import { type Patience, ridingOut } from "./patience.js";
import { remoteResult } from "./result.js";
import { Refused, type Server, Unreachable } from "./server.js";

type Options = RunOptions & Patience;

/** A proxy may fail after it has passed the request on, so every try names the same run. */
export function startRun(
  server: Server,
  settings: RunSettings & RunExtras,
  patience: Patience,
): Promise<RunRecord> {
  const headers = { "idempotency-key": randomUUID() };
  return ridingOut(() => server.post<RunRecord>("v1/runs", settings, headers), patience, false);
}

export async function resumeRun(
  server: Server,
  id: string,
  days: number | undefined,
  patience: Patience,
): Promise<RunRecord> {
  const path = `v1/runs/${encodeURIComponent(id)}`;
  let tries = 0;
  const resume = async () => {
    tries++;
    try {
      return await server.post<RunRecord>(`${path}/resume`, { days });
    } catch (error) {
      if (tries === 1 || !(error instanceof Refused && error.status === 409)) throw error;
      // An earlier try may have got through.
      const run = await server.get<RunRecord>(path);
      if (days !== undefined && run.settings.days !== days) throw error;
      return run;
    }
  };
  return ridingOut(resume, patience, false);
}

/** Follows a run on an orchestrator to its end, through restarts of the service. Aborting cancels the run. */
export function awaitRun(server: Server, { id }: RunRecord, options: Options): Promise<RunRecord> {
  const path = `v1/runs/${id}`;
  return ridingOut((heard) => listen(server, path, options, heard), options).catch((error) => {
    if (!options.signal?.aborted) throw error;
    return server.post<RunRecord>(`${path}/cancel`);
  });
}

/** As `awaitRun`, and then gives the whole result in memory. */
export async function followRun(server: Server, started: RunRecord, options: Options): Promise<RunResult> {
  const run = await awaitRun(server, started, options);
  const { summary, tablesOf } = await remoteResult(server, run.id, {}, { known: true });
  const tables = [];
  for (const { day } of summary.days) tables.push(await tablesOf(day));
  return concludeRun(run, { summary, tables });
}

async function listen(server: Server, path: string, options: Options, heard: () => void): Promise<RunRecord> {
  const { signal, onProgress, onNotice } = options;
  const { body } = await server.send(`${path}/events`, { signal });
  const lost = new Unreachable("The orchestrator stopped sending progress. The run goes on when it is back.");
  if (!body) throw lost;
  let waiting = false;
  try {
    for await (const { data } of body
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream())) {
      const event: RunEvent = JSON.parse(data);
      heard();
      if (event.type !== "state") {
        onProgress?.(event);
        continue;
      }
      const { state, waitingFor = [] } = event.run;
      if (state !== "queued" && state !== "running") return event.run;
      for (const wait of waitingFor) onNotice?.(describeWait(wait));
      if (waiting && waitingFor.length === 0) onNotice?.("The run goes on.");
      waiting = waitingFor.length > 0;
    }
  } catch (cause) {
    lost.cause = cause;
  }
  throw lost;
}
