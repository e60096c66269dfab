/**
 * Memory while a year of the regional case is downloaded. One day is solved, and the stores get copies of it.
 * It reads /proc, so it needs Linux, and about 3 GB of disk. Usage: npm run bench:fetch [-- DAYS]
 */
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../../lib/numbers.js";
import { Store } from "../../lib/store/store.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";
import { Workspace } from "./services.js";

const days = Number(process.argv[2] ?? 365);
const PARTS = ["First quarter", "Second", "Third", "Last"];
const workspace = new Workspace();
const rows: string[][] = [];

/** Makes the stored day a run of `days` days, and returns the run's id. */
function repeatDay(role: string, columns: string): string {
  const store = new Store(join(workspace.folder, "data", role), role, [], "guest");
  store.run("UPDATE runs SET settings = json_set(settings, '$.days', CAST(? AS INTEGER))", days);
  for (let day = 2; day <= days; day++) {
    const copy = columns.replace("DAY", String(day));
    store.run(`INSERT INTO days SELECT run, ${day}, ${copy} FROM days WHERE day = 1`);
  }
  const [{ id }] = store.all<{ id: string }>("SELECT id FROM runs");
  store.checkpoint();
  store.close();
  return id;
}

function residentMiB({ pid }: ChildProcess): number {
  return Number(/^VmRSS:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
}

/** Adds a row for each process, with its largest resident size in each quarter of the work's time. */
async function measure(label: string, processes: Record<string, ChildProcess>, work: Promise<unknown>) {
  const samples: number[][] = [];
  const sampler = setInterval(() => samples.push(Object.values(processes).map(residentMiB)), 100);
  await work.finally(() => clearInterval(sampler));
  const size = samples.length / PARTS.length;
  for (const [p, name] of Object.keys(processes).entries()) {
    const parts = range(PARTS.length).map((part) => samples.slice(part * size, (part + 1) * size));
    rows.push([
      label,
      name,
      ...parts.map((part) => formatNumber(Math.max(...part.map((sample) => sample[p])))),
    ]);
  }
}

try {
  workspace.run("init", "regional", "--buses", "300");
  workspace.run("run", "regional", "--stores", "data", "--out", "day");
  const id = repeatDay("orchestrator", "json_set(summary, '$.day', DAY), tables");
  repeatDay("eno", "state, report");

  const services = {
    orchestrator: await workspace.serve("orchestrator"),
    ENO: await workspace.serve("eno", ["--case", "regional", "--http", "127.0.0.1:0"]),
  };
  for (const [name, { child, flags }] of Object.entries(services)) {
    const command = workspace.start("fetch", id, ...flags, "--out", name);
    const done = once(command, "exit").then(([code]) => {
      if (code !== 0) throw new Error(`fetch ended with exit code ${code}.`);
    });
    await measure(`fetch from the ${name}`, { command, [name]: child }, done);
  }
  const { api, child } = services.orchestrator;
  for (const route of ["result", "result.zip"]) {
    let bytes = 0;
    const read = async () => {
      for await (const chunk of (await api.send(`v1/runs/${id}/${route}`)).body ?? []) bytes += chunk.length;
    };
    await measure(`GET ${route}`, { orchestrator: child }, read());
    console.log(`${route} has ${formatNumber(bytes / 2 ** 20)} MiB.`);
  }
  console.log(`\nResident memory in MiB while ${days} days are downloaded.\n`);
  console.log(formatTable(["Download", "Process", ...PARTS], rows, 2));
} finally {
  workspace.close();
}
