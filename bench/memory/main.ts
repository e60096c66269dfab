/**
 * Memory of the three deployed services over one long run. It reads each process's own metrics, so no
 * garbage collection is forced. Usage: npm run bench:memory [-- DAYS]
 */
import { join } from "node:path";
import { packageRoot } from "../../lib/package.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import { followRun } from "../../toolkit/remote/run.js";
import type { Server } from "../../toolkit/remote/server.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";
import { Workspace } from "./services.js";

const days = Number(process.argv[2] ?? 365);
const SAMPLES = 10;
const workspace = new Workspace();

async function residentMiB(api: Server): Promise<string> {
  const metrics = await (await api.send("metrics")).text();
  return formatNumber(Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)?.[1]) / 2 ** 20);
}

try {
  const operator = [
    "--case",
    join(packageRoot, "cases/six-bus"),
    "--http",
    "127.0.0.1:0",
    "--disclose",
    "full",
  ];
  const gno = await workspace.serve("gno", operator);
  const eno = await workspace.serve("eno", [...operator, "--gno", gno.grpc]);
  const { api } = await workspace.serve("orchestrator", ["--gno", gno.grpc, "--eno", eno.grpc]);

  const samples: Promise<string[]>[] = [];
  const run = await api.post<RunRecord>("v1/runs", { days, gasVariant: "congested" });
  const { summary } = await followRun(api, run, {
    onProgress(progress) {
      if (progress.type !== "step" || progress.step !== "dispatch") return;
      if ((days - progress.day) % Math.ceil(days / SAMPLES) !== 0) return;
      samples.push(Promise.all([String(progress.day), ...[gno.api, eno.api, api].map(residentMiB)]));
    },
  });
  console.log(
    `Resident memory in MiB. ${summary.days.filter(({ status }) => status === "ok").length} days were ok.\n`,
  );
  console.log(formatTable(["Day", "GNO", "ENO", "Orchestrator"], await Promise.all(samples)));
} finally {
  workspace.close();
}
