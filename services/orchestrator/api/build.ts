import { Registry } from "prom-client";
import { type Api, buildApi } from "../../../lib/http/api.js";
import { watchHealth } from "../../../lib/monitoring/health.js";
import { addConsoleRoutes } from "../console/routes.js";
import type { Orchestrator } from "../runs/orchestrator.js";
import { addEventRoute } from "./events.js";
import { addRunMetrics } from "./metrics.js";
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
  addRunMetrics(metrics, orchestrator);
  const obstacles = watchHealth(metrics, ledger.store, orchestrator.config.security);
  const routes = (api: Api) => {
    addRunRoutes(api, orchestrator, capacity);
    addEventRoute(api, orchestrator);
    addOperatorRoute(api, orchestrator.operators);
  };
  const api = await buildApi({ title: "gridpipe orchestrator", token, log, metrics, obstacles, routes });
  addConsoleRoutes(api);
  return api;
}
