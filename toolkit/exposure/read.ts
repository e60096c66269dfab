import type { Contract } from "../../lib/case/types.js";
import { InputError } from "../../lib/errors.js";
import { measureExposure, type Scorer, type Window } from "../../lib/exposure/measure.js";
import type { Exposure } from "../../lib/exposure/types.js";
import { RunBook, type Side } from "../../lib/operator/run-book.js";
import { scorePower } from "../../services/eno/exposure/score.js";
import { powerSide } from "../../services/eno/server/side.js";
import { scoreGas } from "../../services/gno/exposure/score.js";
import { gasSide } from "../../services/gno/server/side.js";
import { locateCase } from "../case/locate.js";
import { type OperatorSource, operatorStore } from "../disclosures/store.js";
import { remoteExposure } from "../remote/exposure.js";
import { Server } from "../remote/server.js";

export interface ExposureQuery extends OperatorSource, Window {
  /** Left out, it is the newest run that has finished a day. */
  run?: string;
  /** A case folder or a bundled case. Only a run that has not stored its inputs needs it. */
  case?: string;
}

const NO_RUN = "No such run has finished a day here. Check the store, and any --run.";

/** What an operator's messages gave away, from its store or from its service. */
export async function exposureOf(query: ExposureQuery): Promise<Exposure> {
  const own = operatorStore(query);
  if (!own) return fromServer(new Server(query), query);
  const { role, store } = own;
  const folder = query.case && locateCase(query.case);
  const run = store.one<{ id: string; fingerprint: string }>(
    `SELECT id, fingerprint FROM runs WHERE id = coalesce(?, id) AND EXISTS (SELECT 1 FROM days WHERE run = runs.id)
     ORDER BY rowid DESC LIMIT 1`,
    query.run ?? null,
  );
  if (!run) throw new InputError(NO_RUN);
  const storedInputs = run.fingerprint === "";
  if (!storedInputs && !folder) {
    throw new InputError(
      `Run ${run.id} has not stored its inputs. Give --case the case that it was solved from.`,
    );
  }
  const measure = <Half extends { contract: Contract }, State>(
    side: Side<Half, State>,
    score: Scorer<Half, State>,
  ) => {
    const runs = new RunBook(store, storedInputs ? side : { ...side, files: undefined });
    return measureExposure({ role, store, runs }, score, run.id, query);
  };
  return role === "gno"
    ? measure(gasSide(folder ?? ""), scoreGas)
    : measure(powerSide(folder ?? ""), scorePower);
}

async function fromServer(server: Server, query: ExposureQuery): Promise<Exposure> {
  const newest = async () => {
    const { runs } = await server.get<{ runs: { id: string; daysDone: number }[] }>("v1/runs?limit=1000");
    return runs.find(({ daysDone }) => daysDone > 0)?.id;
  };
  const run = query.run ?? (await newest());
  if (run === undefined) throw new InputError(NO_RUN);
  return remoteExposure(server, run, query);
}
