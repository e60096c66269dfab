import { promisify } from "node:util";
import { strToU8, zip } from "fflate";
import * as z from "zod";
import { resultFiles } from "../results/files.js";
import type { RunResult } from "../run/result.js";
import { type Api, HttpError } from "./api.js";

export const runParams = z.object({ id: z.uuid("must be the run's whole id, of 36 characters.") });

export const pageQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  offset: z.coerce.number().int().min(0).default(0),
});

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new HttpError(404, "There is no run with this id.");
  return value;
}

/** Serves the finished days of a run, as far as this service knows them. */
export function addResultRoutes(api: Api, find: (id: string) => RunResult | undefined): void {
  const asJson = { summary: "The finished days: `summary`, and each day's `tables`", params: runParams };
  api.get("/v1/runs/:id/result", { schema: asJson }, ({ params }) => found(find(params.id)));

  const asZip = { summary: "The finished days, as a zipped result folder", params: runParams };
  api.get("/v1/runs/:id/result.zip", { schema: asZip }, async ({ params: { id } }, reply) => {
    const files = [...resultFiles(found(find(id)))].map(([path, text]) => [path, strToU8(text)] as const);
    const archive = await promisify(zip)(Object.fromEntries(files));
    return reply
      .type("application/zip")
      .header("content-disposition", `attachment; filename="${id}.zip"`)
      .send(Buffer.from(archive));
  });
}
