import { PassThrough } from "node:stream";
import type { Api } from "../../../lib/http/api.js";
import { found, runParams, UNBUFFERED } from "../../../lib/http/results.js";
import type { Orchestrator, RunEvent } from "../runs/orchestrator.js";

/** Keeps proxies and clients from taking a long solve for a dead link. */
const HEARTBEAT_MS = 15_000;

export function addEventRoute(api: Api, orchestrator: Orchestrator): void {
  const schema = {
    summary:
      "Progress as server-sent events: the finished days and the state, then each change until the run ends",
    params: runParams,
  };
  api.get("/v1/runs/:id/events", { schema }, ({ params: { id } }, reply) => {
    const run = found(orchestrator.ledger.find(id));
    const stream = new PassThrough();
    const heartbeat = setInterval(() => stream.write(":\n\n"), HEARTBEAT_MS);
    const stop = () => {
      clearInterval(heartbeat);
      orchestrator.events.off(id, send);
      stream.end();
    };
    const send = (event: RunEvent) => {
      stream.write(`event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`);
      if (event.type === "state" && !orchestrator.isActive(id)) stop();
    };
    orchestrator.events.on(id, send);
    reply.raw.on("close", stop);
    for (const summary of orchestrator.ledger.summary(run).days) send({ type: "day", summary });
    send({ type: "state", run });
    return reply
      .type("text/event-stream")
      .headers({ ...UNBUFFERED, "cache-control": "no-store, no-transform" })
      .send(stream);
  });
}
