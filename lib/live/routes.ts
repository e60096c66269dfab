import * as z from "zod";
import type { Contract } from "../case/types.js";
import { type Api, HttpError } from "../http/api.js";
import { found, runParams } from "../http/results.js";
import { keptFiles } from "../inputs/file-store.js";
import { decodeFiles, encodeFiles, hashOf, MAX_UPLOAD_BYTES } from "../inputs/files.js";
import type { Operator } from "../operator/operator.js";
import type { Run } from "../operator/run-book.js";
import { earlierVersions } from "../store/day-tables.js";
import { inputProblem, OutOfTurn } from "./desk.js";
import type { DayRecord } from "./types.js";

const MAX_FILES = 50;

const day = z.int().min(1);
const numeral = z.coerce.number().int().min(1);

const uploadSchema = z.strictObject({
  files: z
    .record(z.string(), z.string().regex(/^[A-Za-z0-9+/]*={0,2}$/, "must be base64."))
    .refine((files) => Object.keys(files).length <= MAX_FILES, `must be at most ${MAX_FILES}.`)
    .describe("Each file's bytes in base64, by its path in the case, such as power/profiles.csv"),
});

/** The routes by which an operator's staff steer its runs. */
export function addLiveRoutes<Half extends { contract: Contract }, State>(
  api: Api,
  { desk, runs, store }: Operator<Half, State>,
): void {
  const params = runParams;
  const runOf = ({ id }: { id: string }) => found(runs.find(id));
  const act = (request: { params: { id: string } }, work: (run: Run) => void): Run => {
    try {
      work(runOf(request.params));
    } catch (error) {
      if (error instanceof OutOfTurn) throw new HttpError(409, error.message);
      const problem = inputProblem(error);
      throw problem === undefined ? error : new HttpError(422, problem);
    }
    return runOf(request.params);
  };

  const status = { summary: "The next day, whom it waits for, and any message held for approval", params };
  api.get("/v1/runs/:id/status", { schema: status }, (request) => desk.status(runOf(request.params)));

  const inputs = { summary: "The files that the next day would take, checked", params };
  api.get("/v1/runs/:id/inputs", { schema: inputs }, (request) => desk.inputsStatus(runOf(request.params)));

  const upload = {
    summary: "Hand in files. If they cannot be read, none is kept",
    params,
    body: uploadSchema,
  };
  const bodyLimit = Math.ceil((MAX_UPLOAD_BYTES * 4) / 3) + 2 ** 14;
  api.post("/v1/runs/:id/inputs", { schema: upload, bodyLimit }, (request) =>
    desk.inputsStatus(
      act(request, (run) => desk.handIn(run, decodeFiles(request.body.files, desk.inputs.source.side))),
    ),
  );

  const reset = { summary: "Drop the run's uploads, and go back to the case folder", params };
  api.post("/v1/runs/:id/inputs/reset", { schema: reset }, (request) =>
    desk.inputsStatus(act(request, (run) => desk.handIn(run, undefined))),
  );

  const body = z.strictObject({ day, withdraw: z.boolean().default(false) });
  const ready = { summary: "Declare the next day ready, which fixes its inputs", params, body };
  api.post("/v1/runs/:id/ready", { schema: ready }, (request) =>
    desk.status(act(request, (run) => desk.declare(run, request.body.day, !request.body.withdraw))),
  );

  const redo = { summary: "Ask for the latest day to be redone, or agree to that", params, body };
  api.post("/v1/runs/:id/redo", { schema: redo }, (request) =>
    desk.status(act(request, (run) => desk.askRedo(run, request.body.day, !request.body.withdraw))),
  );

  for (const [route, decision, summary] of [
    ["approve", "approved", "Let the held message with this id leave"],
    ["reject", "rejected", "Keep the held message with this id from leaving"],
  ] as const) {
    const schema = { summary, params, body: z.strictObject({ message: z.string().max(64) }) };
    api.post(`/v1/runs/:id/${route}`, { schema }, (request) =>
      desk.status(act(request, (run) => desk.decide(run, request.body.message, decision))),
    );
  }

  const manifestOf = (run: string, day: number, version?: number) => {
    if (version === undefined) return desk.inputs.manifest(run, day);
    const sql = "SELECT manifest FROM earlier_days WHERE run = ? AND day = ? AND version = ?";
    return store.one<{ manifest: string | null }>(sql, run, day, version)?.manifest ?? undefined;
  };
  const hashOfInputs = (...place: Parameters<typeof manifestOf>) => {
    const manifest = manifestOf(...place);
    return manifest && hashOf(manifest);
  };

  const days = { summary: "Each finished day's inputs, as a hash, and its earlier versions", params };
  api.get("/v1/runs/:id/days", { schema: days }, (request) => {
    const { id, daysDone } = runOf(request.params);
    const records = earlierVersions(store, id, daysDone).map(
      ({ day, earlier }): DayRecord => ({
        day,
        inputs: day > daysDone ? undefined : hashOfInputs(id, day),
        earlier: earlier.map((each) => ({ ...each, inputs: hashOfInputs(id, day, each.version) })),
      }),
    );
    return { days: records };
  });

  const solvedFrom = {
    summary: "The files that a day was solved from, in base64",
    params: params.extend({ day: numeral }),
    querystring: z.strictObject({ version: numeral.optional() }),
  };
  api.get("/v1/runs/:id/days/:day/inputs", { schema: solvedFrom }, (request) => {
    const manifest = manifestOf(runOf(request.params).id, request.params.day, request.query.version);
    if (!manifest) throw new HttpError(404, "The store has no inputs of this day.");
    return { side: desk.inputs.source.side, files: encodeFiles(keptFiles(store, manifest)) };
  });
}
