import { Readable } from "node:stream";
import * as z from "zod";
import { byDay, type DayRange, type ResultByDay, summaryWithin } from "../results/by-day.js";
import type { RunResult } from "../run/result.js";
import { type Api, HttpError } from "./api.js";
import { jsonOf, zipOf } from "./result-streams.js";

export const runParams = z.object({ id: z.uuid("must be the run's whole id, of 36 characters.") });

export const pageQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  offset: z.coerce.number().int().min(0).default(0),
});

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new HttpError(404, "There is no run with this id.");
  return value;
}

/** Tells nginx to pass a stream on as it comes. */
export const UNBUFFERED = { "x-accel-buffering": "no" };

const dayNumber = z.coerce.number().int().min(1).optional();

const rangeQuery = z
  .object({
    from: dayNumber.describe("The first day"),
    to: dayNumber.describe("The last day"),
    version: dayNumber.describe("An earlier version of day `to`"),
  })
  .refine(({ to, version }) => version === undefined || to !== undefined, "must have `to` with `version`.")
  .refine(({ from = 1, to = Infinity }) => from <= to, "must not have `from` after `to`.");

type Found = RunResult | ResultByDay | undefined;

/** Serves the finished days of a run, as far as this service knows them. `find` may leave out days not in the range. */
export function addResultRoutes(
  api: Api,
  find: (id: string, range: DayRange) => Found | Promise<Found>,
): void {
  const schemaOf = (summary: string) => ({ schema: { summary, params: runParams, querystring: rangeQuery } });
  const resultOf = async ({ params, query }: { params: { id: string }; query: DayRange }) => {
    const result = found(await find(params.id, query));
    if (query.version && result.summary.days.at(-1)?.day !== query.to) {
      throw new HttpError(404, `Day ${query.to} has no earlier version ${query.version}.`);
    }
    return {
      ...("tables" in result ? byDay(result) : result),
      summary: summaryWithin(result.summary, query),
    };
  };
  const streamOf = (chunks: AsyncIterable<string | Uint8Array>) =>
    Readable.from(chunks, { objectMode: false });

  const figures = schemaOf("The figures of the finished days, as summary.json");
  api.get("/v1/runs/:id/summary", figures, async (request) => (await resultOf(request)).summary);

  const asJson = schemaOf("The finished days: `summary`, and each day's `tables`");
  api.get("/v1/runs/:id/result", asJson, async (request, reply) => {
    const stream = streamOf(jsonOf(await resultOf(request)));
    return reply.type("application/json; charset=utf-8").headers(UNBUFFERED).send(stream);
  });

  const asZip = schemaOf("The finished days, as a zipped result folder");
  api.get("/v1/runs/:id/result.zip", asZip, async (request, reply) => {
    const stream = streamOf(zipOf(await resultOf(request)));
    return reply
      .type("application/zip")
      .headers({ ...UNBUFFERED, "content-disposition": `attachment; filename="${request.params.id}.zip"` })
      .send(stream);
  });
}
