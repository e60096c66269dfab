import * as z from "zod";
import type { Contract } from "../case/types.js";
import { InputError, SolveError } from "../errors.js";
import { type Api, HttpError } from "../http/api.js";
import { found, runParams } from "../http/results.js";
import { DAYS_READ, measureExposure, type OwnRecords, type Scorer } from "./measure.js";

const windowQuery = z.strictObject({
  to: z.coerce.number().int().min(1).optional().describe("The last day to read"),
  days: z.coerce.number().int().min(1).max(DAYS_READ.most).optional().describe("How many days to read"),
});

/** For an operator's own staff. No gRPC service offers it. */
export function addExposureRoute<Half extends { contract: Contract }, State>(
  api: Api,
  operator: OwnRecords<Half, State>,
  score: Scorer<Half, State>,
): void {
  const schema = {
    summary: "What the run's messages gave away",
    params: runParams,
    querystring: windowQuery,
  };
  api.get("/v1/runs/:id/exposure", { schema }, ({ params, query }) =>
    measureExposure(operator, score, found(operator.runs.find(params.id)).id, query).catch((error) => {
      const explained = error instanceof InputError || error instanceof SolveError;
      throw explained ? new HttpError(409, error.message) : error;
    }),
  );
}
