import * as z from "zod";
import { type Api, HttpError } from "../../../lib/http/api.js";
import { addResultRoutes, found, pageQuery, runParams } from "../../../lib/http/results.js";
import { ROLES } from "../../../lib/identity/identity.js";
import { runExtrasSchema, runSettingsSchema } from "../../../lib/run/settings.js";
import { WAIT_REASONS } from "../../../lib/run/waiting.js";
import { earlierVersions } from "../../../lib/store/day-tables.js";
import { RUN_STATES } from "../runs/ledger.js";
import type { Orchestrator } from "../runs/orchestrator.js";

const runSchema = z.object({
  id: z.uuid(),
  ...runExtrasSchema.shape,
  created: z.string(),
  state: z.enum(RUN_STATES),
  settings: runSettingsSchema,
  daysDone: z.int(),
  error: z.object({ code: z.string(), message: z.string() }).optional(),
  setback: z
    .object({ party: z.enum(ROLES), code: z.string(), message: z.string() })
    .optional()
    .describe("Why the last attempt at a live run's next day ended"),
  waitingFor: z
    .array(z.object({ party: z.enum(ROLES), reason: z.enum(Object.keys(WAIT_REASONS)), since: z.string() }))
    .optional()
    .describe("Whom a running run is waiting for, why, and since when"),
});

const startHeaders = z.looseObject({
  "idempotency-key": z
    .string()
    .optional()
    .describe("A UUID here becomes the run's id, so a repeat starts nothing"),
});

const extensionSchema = z.strictObject({ days: runSettingsSchema.shape.days.unwrap().optional() }).nullish();

export function addRunRoutes(api: Api, orchestrator: Orchestrator, capacity: number): void {
  const { ledger } = orchestrator;
  const demandRoom = () => {
    if (ledger.count("queued") + ledger.count("running") < capacity) return;
    throw new HttpError(
      429,
      `There are ${capacity} unfinished runs already. Try again when some have ended.`,
    );
  };

  const start = {
    summary: "Start a run",
    headers: startHeaders,
    body: runSettingsSchema.extend(runExtrasSchema.shape),
    response: { 202: runSchema },
  };
  api.post("/v1/runs", { schema: start }, async ({ body: { name, live, ...body }, headers }, reply) => {
    if (live && body.days > 1) throw new HttpError(400, "A live run has no last day. Leave out `days`.");
    if (body.method === "joint") {
      throw new HttpError(400, "The method joint needs both halves of the case, so no service offers it.");
    }
    const id = z.uuid().safeParse(headers["idempotency-key"]).data;
    const known = id === undefined ? undefined : ledger.find(id);
    const asked = JSON.stringify([
      { ...body, days: live ? known?.settings.days : body.days },
      name,
      Boolean(live),
    ]);
    if (known && JSON.stringify([known.settings, known.name, Boolean(known.live)]) !== asked) {
      throw new HttpError(409, "This Idempotency-Key has started a run with other settings. Send a new one.");
    }
    if (!known) demandRoom();
    const run = known ?? orchestrator.start(body, id, { name, live });
    return reply.code(202).header("location", `/v1/runs/${run.id}`).send(run);
  });

  const runs = z.object({ runs: z.array(runSchema) });
  const list = { summary: "Runs, newest first", querystring: pageQuery, response: { 200: runs } };
  api.get("/v1/runs", { schema: list }, ({ query }) => ({ runs: ledger.list(query.limit, query.offset) }));

  const withSummary = runSchema.extend({
    summary: z.unknown().describe("As summary.json, for the finished days"),
  });
  const read = { summary: "A run and its figures", params: runParams, response: { 200: withSummary } };
  api.get("/v1/runs/:id", { schema: read }, ({ params }) => {
    const run = found(ledger.find(params.id));
    return { ...run, summary: ledger.summary(run) };
  });

  const cancel = {
    summary: "Stop a run; its finished days stay",
    params: runParams,
    response: { 200: runSchema },
  };
  api.post("/v1/runs/:id/cancel", { schema: cancel }, ({ params }) => {
    const run = found(ledger.find(params.id));
    if (run.state === "cancelled") return run;
    if (!orchestrator.isActive(run.id)) throw new HttpError(409, `The run is ${run.state} already.`);
    return orchestrator.cancel(run.id);
  });

  const resume = {
    summary: "Go on from the last finished day; with `days`, extend the run to that many in all",
    params: runParams,
    body: extensionSchema,
    response: { 202: runSchema },
  };
  api.post("/v1/runs/:id/resume", { schema: resume }, async ({ params, body }, reply) => {
    const run = found(ledger.find(params.id));
    const days = body?.days ?? run.settings.days;
    if (orchestrator.isActive(run.id))
      throw new HttpError(409, `The run is ${run.state}. Wait, or cancel it.`);
    if (run.live && body?.days) throw new HttpError(400, "A live run has no last day. Leave out `days`.");
    if (days < run.settings.days || (run.state === "done" && days === run.daysDone)) {
      throw new HttpError(
        409,
        `The run has ${run.settings.days} days. To extend it, ask for more than that.`,
      );
    }
    demandRoom();
    return reply.code(202).send(orchestrator.resume(run, days));
  });

  const versions = { summary: "Each finished day's earlier versions, from before a redo", params: runParams };
  api.get("/v1/runs/:id/days", { schema: versions }, ({ params }) => {
    const { id, daysDone } = found(ledger.find(params.id));
    return { days: earlierVersions(ledger.store, id, daysDone) };
  });

  addResultRoutes(api, (id, range) => {
    const run = ledger.find(id);
    return run && ledger.resultByDay(run, range);
  });
}
