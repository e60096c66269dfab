import { Command } from "commander";
import { listenOn } from "../../lib/http/api.js";
import { serveUntilStopped } from "../../lib/service/lifetime.js";
import {
  addressSetting,
  addServiceFlags,
  deadlineSetting,
  readCredentials,
  type ServiceFlags,
  setting,
  wholeNumber,
} from "../../lib/service/options.js";
import { PORTS } from "../../lib/service/ports.js";
import { buildOrchestratorApi } from "./api/build.js";
import { Orchestrator, type OrchestratorConfig } from "./runs/orchestrator.js";

type Flags = ServiceFlags & Omit<OrchestratorConfig, "security"> & { listen: string; maxQueued: number };

export function orchestratorCommand(): Command {
  const count = (flag: string, description: string, min: number, fallback: number) =>
    setting(`${flag} <n>`, description).default(fallback).argParser(wholeNumber(min, 10_000));
  const command = new Command("orchestrator")
    .description("Serve the orchestrator, which drives runs and has the REST API.")
    .addOption(addressSetting("--listen", "where to serve HTTP", PORTS.orchestrator.http))
    .addOption(addressSetting("--gno", "the GNO's gRPC address", PORTS.gno.grpc))
    .addOption(addressSetting("--eno", "the ENO's gRPC address", PORTS.eno.grpc))
    .addOption(count("--max-runs", "runs in progress at once; others queue", 1, 2))
    .addOption(count("--max-queued", "runs that may wait; more are refused", 0, 1000))
    .addOption(
      setting(
        "--retries <n>",
        "tries after the first, for each day, to reach an operator (default: no limit)",
      ).argParser(wholeNumber(0, 10_000)),
    )
    .addOption(deadlineSetting());
  return addServiceFlags(command).action(serve);
}

async function serve(flags: Flags): Promise<void> {
  const { security, token } = readCredentials("orchestrator", flags, true);
  const orchestrator = new Orchestrator({ ...flags, security });
  const api = await buildOrchestratorApi(orchestrator, token, flags.maxRuns + flags.maxQueued);
  await serveUntilStopped(
    orchestrator.log,
    async () => {
      const http = await listenOn(api, flags.listen);
      orchestrator.recover();
      return { http };
    },
    () => api.close().then(() => orchestrator.close()),
    security,
  );
}
