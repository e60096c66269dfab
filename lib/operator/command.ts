import { Command } from "commander";
import { Registry } from "prom-client";
import type { Contract } from "../case/types.js";
import type { Scorer } from "../exposure/measure.js";
import { addExposureRoute } from "../exposure/route.js";
import { buildApi, listenOn } from "../http/api.js";
import { addPageRoutes } from "../http/pages.js";
import { addLiveRoutes } from "../live/routes.js";
import { DISCLOSURES } from "../messages/day-report.js";
import { watchHealth } from "../monitoring/health.js";
import { addPolicyFlags } from "../policy/flags.js";
import { addStandardServices } from "../rpc/standard-services.js";
import { serveUntilStopped } from "../service/lifetime.js";
import {
  addressSetting,
  addServiceFlags,
  readCredentials,
  type ServiceFlags,
  setting,
  toggle,
  wholeNumber,
} from "../service/options.js";
import { PORTS } from "../service/ports.js";
import { watchCalls } from "./metrics.js";
import type { Operator, OperatorConfig, OperatorRole } from "./operator.js";
import { addStaffRoutes } from "./staff-api.js";

export type OperatorFlags = ServiceFlags &
  Omit<OperatorConfig, "security"> & { listen: string; http: string };

/** The command line that both operators have. */
export function operatorCommand(role: OperatorRole): Command {
  const disclose = setting("--disclose <level>", "what the orchestrator may read of each day");
  const command = new Command(role)
    .addOption(setting("--case <folder>", "contract.yaml and this operator's half").makeOptionMandatory())
    .addOption(addressSetting("--listen", "where to serve gRPC", PORTS[role].grpc))
    .addOption(addressSetting("--http", "where to serve this operator's own staff", PORTS[role].http))
    .addOption(disclose.choices(DISCLOSURES).default("totals"))
    .addOption(toggle("--admm", "take part in ADMM, which shows gas and prices to the orchestrator"))
    .addOption(toggle("--require-approval", "hold limits and consumption until your staff approve them"))
    .addOption(
      setting("--solver-threads <n>", "solves at once (default: one for each core)").argParser(
        wholeNumber(1, 256),
      ),
    )
    .addOption(
      setting("--solver-heap <MiB>", "JavaScript memory for each solver thread").argParser(
        wholeNumber(16, 65_536),
      ),
    );
  return addServiceFlags(addPolicyFlags(command));
}

/** Serves an operator over gRPC and HTTP until it is told to stop. */
export async function serveOperator<Half extends { contract: Contract }, State>(
  role: OperatorRole,
  flags: OperatorFlags,
  build: (config: OperatorConfig) => Operator<Half, State>,
  scorerOf?: (operator: Operator<Half, State>) => Scorer<Half, State>,
): Promise<void> {
  const { security, token } = readCredentials(role, flags, true);
  const metrics = new Registry();
  const operator = build({ ...flags, security, onOutcome: (outcome) => hearCall(outcome) });
  const { log, server, store } = operator;
  operator.runs.adoptOlderRuns();
  const hearCall = watchCalls(metrics, store, log);
  addStandardServices(server.grpc, [...server.served]);
  const title = `gridpipe ${role.toUpperCase()}`;
  const api = await buildApi({
    title,
    token,
    log,
    metrics,
    obstacles: watchHealth(metrics, store, security),
    routes: (guarded) => {
      addStaffRoutes(guarded, store);
      addLiveRoutes(guarded, operator);
      if (scorerOf) addExposureRoute(guarded, operator, scorerOf(operator));
    },
  });
  addPageRoutes(api, "lib/live/page", (page) => page.replaceAll("ROLE", role.toUpperCase()));
  await serveUntilStopped(
    log,
    async () => ({ grpc: await server.listen(flags.listen), http: await listenOn(api, flags.http) }),
    () => api.close().then(() => operator.close()),
    security,
  );
}
