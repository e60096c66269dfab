/**
 * Memory of the three deployed services over one long run. It reads each process's own metrics, so no
 * garbage collection is forced. Usage: npm run bench:memory [-- DAYS]
 */
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Role } from "../../lib/identity/identity.js";
import { packageRoot } from "../../lib/package.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import { followRun } from "../../toolkit/remote/run.js";
import { Server } from "../../toolkit/remote/server.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";

const days = Number(process.argv[2] ?? 365);
const SAMPLES = 10;
const MAIN = join(packageRoot, "dist/cli/main.js");
const folder = mkdtempSync(join(tmpdir(), "gridpipe-memory-"));
const children: ChildProcess[] = [];

async function serve(role: Role, flags: string[]): Promise<{ grpc: string; api: Server }> {
  const own = ["--keys", `keys/${role}`, "--data", `data/${role}`, "--listen", "127.0.0.1:0"];
  const child = spawn(process.execPath, [MAIN, "serve", role, ...own, ...flags], { cwd: folder });
  children.push(child);
  const [line] = await once(createInterface(child.stderr), "line");
  const { ports } = JSON.parse(line);
  const api = new Server({
    server: `http://127.0.0.1:${ports.http}`,
    tokenFile: join(folder, "keys", role, "token"),
  });
  return { grpc: `127.0.0.1:${ports.grpc}`, api };
}

async function residentMiB(api: Server): Promise<string> {
  const metrics = await (await api.send("metrics")).text();
  return formatNumber(Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)?.[1]) / 2 ** 20);
}

try {
  execFileSync(process.execPath, [MAIN, "certs"], { cwd: folder });
  const operator = [
    "--case",
    join(packageRoot, "cases/six-bus"),
    "--http",
    "127.0.0.1:0",
    "--disclose",
    "full",
  ];
  const gno = await serve("gno", operator);
  const eno = await serve("eno", [...operator, "--gno", gno.grpc]);
  const { api } = await serve("orchestrator", ["--gno", gno.grpc, "--eno", eno.grpc]);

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
  for (const child of children) child.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true });
}
