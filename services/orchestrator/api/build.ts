import { Gauge, Registry } from "prom-client";
import { type Api, buildApi } from "../../../lib/http/api.js";
import { addConsoleRoutes } from "../console/routes.js";
import { RUN_STATES } from "../runs/ledger.js";
import type { Orchestrator } from "../runs/orchestrator.js";
import { addEventRoute } from "./events.js";
import { addOperatorRoute } from "./operators.js";
import { addRunRoutes } from "./runs.js";

/** The REST API and the console, ready to listen. It takes at most `capacity` unfinished runs. */
export async function buildOrchestratorApi(
  orchestrator: Orchestrator,
  token: string,
  capacity: number,
): Promise<Api> {
  const { log, ledger } = orchestrator;
  const metrics = new Registry();
  new Gauge({
    name: "gridpipe_runs",
    help: "Runs, by state.",
    labelNames: ["state"],
    registers: [metrics],
    collect() {
      for (const state of RUN_STATES) this.set({ state }, ledger.count(state));
    },
  });
  const routes = (api: Api) => {
    addRunRoutes(api, orchestrator, capacity);
    addEventRoute(api, orchestrator);
    addOperatorRoute(api, orchestrator.operators);
  };
  const api = await buildApi({ title: "gridpipe orchestrator", token, log, metrics, routes });
  addConsoleRoutes(api);
  return api;
}
