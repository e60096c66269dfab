import * as z from "zod";
import { checkChain, HEAD_FORMAT } from "../disclosures/check.js";
import type { Api } from "../http/api.js";
import { addResultRoutes, pageQuery } from "../http/results.js";
import type { Store } from "../store/store.js";
import { readDisclosures } from "./disclosure-log.js";
import { ownResult } from "./own-result.js";

const disclosureQuery = z.strictObject({
  run: z.uuid().optional(),
  day: z.coerce.number().int().min(1).optional(),
  after: z.coerce.number().int().min(0).default(0),
  limit: pageQuery.shape.limit,
});

/** What an operator shows its own staff, whatever it discloses to others. */
export function addStaffRoutes(api: Api, store: Store): void {
  const list = {
    summary: "Runs, newest first",
    querystring: pageQuery,
  };
  api.get("/v1/runs", { schema: list }, ({ query: { limit, offset } }) => {
    const sql = `SELECT id, created, settings, name, live, (SELECT count(*) FROM days WHERE days.run = runs.id) AS daysDone
                 FROM runs ORDER BY rowid DESC LIMIT ? OFFSET ?`;
    const rows = store.all<{ settings: string; name: string | null; live: number }>(sql, limit, offset);
    return {
      runs: rows.map(({ name, live, ...row }) => ({
        ...row,
        settings: JSON.parse(row.settings),
        ...(name !== null && { name }),
        ...(live === 1 && { live: true }),
      })),
    };
  });

  const failures = { summary: "Why runs failed here, newest first", querystring: pageQuery };
  api.get("/v1/failures", { schema: failures }, ({ query: { limit, offset } }) => ({
    failures: store.all(
      "SELECT run, at, reason FROM failures ORDER BY rowid DESC LIMIT ? OFFSET ?",
      limit,
      offset,
    ),
  }));

  addResultRoutes(api, (id, range) => ownResult(store, id, range));

  const log = { summary: "Every message sent or received, oldest first", querystring: disclosureQuery };
  api.get("/v1/disclosures", { schema: log }, ({ query }) => ({ entries: readDisclosures(store, query) }));

  const head = z.string().regex(HEAD_FORMAT, "must be ID:HASH.").optional().describe("An earlier head");
  const check = { summary: "Check the log against its hash chain", querystring: z.strictObject({ head }) };
  api.get("/v1/disclosures/check", { schema: check }, ({ query }) => checkChain(store, query.head));
}
