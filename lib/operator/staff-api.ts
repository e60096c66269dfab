import * as z from "zod";
import type { Api } from "../http/api.js";
import { addResultRoutes, pageQuery } from "../http/results.js";
import type { RunResult } from "../run/result.js";
import { runSettingsSchema } from "../run/settings.js";
import { joinReports, resultOf } from "../run/summary.js";
import type { Store } from "../store/store.js";
import { readDisclosures } from "./disclosure-log.js";

const disclosureQuery = z.strictObject({
  run: z.uuid().optional(),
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
    const sql = `SELECT id, created, settings, (SELECT count(*) FROM days WHERE days.run = runs.id) AS daysDone
                 FROM runs ORDER BY rowid DESC LIMIT ? OFFSET ?`;
    const rows = store.all<{ settings: string }>(sql, limit, offset);
    return { runs: rows.map((row) => ({ ...row, settings: JSON.parse(row.settings) })) };
  });

  const failures = { summary: "Why runs failed here, newest first", querystring: pageQuery };
  api.get("/v1/failures", { schema: failures }, ({ query: { limit, offset } }) => ({
    failures: store.all(
      "SELECT run, at, reason FROM failures ORDER BY rowid DESC LIMIT ? OFFSET ?",
      limit,
      offset,
    ),
  }));

  addResultRoutes(api, (id) => ownResult(store, id));

  const log = { summary: "Every message sent or received, oldest first", querystring: disclosureQuery };
  api.get("/v1/disclosures", { schema: log }, ({ query }) => ({ entries: readDisclosures(store, query) }));
}

function ownResult(store: Store, id: string): RunResult | undefined {
  const run = store.one<{ name: string; gasUnit: string; settings: string }>(
    "SELECT case_name AS name, gas_unit AS gasUnit, settings FROM runs WHERE id = ?",
    id,
  );
  if (!run) return undefined;
  const days = store
    .all<{ day: number; report: string }>("SELECT day, report FROM days WHERE run = ? ORDER BY day", id)
    .map(({ day, report }) => joinReports(day, [JSON.parse(report)]));
  const settings = runSettingsSchema.parse(JSON.parse(run.settings));
  return resultOf(run, settings, days);
}
