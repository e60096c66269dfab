/** Measures a study's pace beside the released `sweep`, its memory, and the queue's cost. It needs Linux. */
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import { range, total } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { wholeNumber } from "../../lib/service/options.js";
import { runProgram } from "../../lib/service/program.js";
import { formatNumber } from "../../toolkit/text/table.js";
import { measure } from "../speed/measure.js";
import { measureQueue } from "./queue-cost.js";

const INPUT = "gas.pipes.4.flow_max";
const CASE = ["six-bus", "--gas-variant", "congested"];
const RELEASED = join(
  process.env.GRIDPIPE_RELEASE ?? join(packageRoot, ".cache/5386dea"),
  "dist/cli/main.js",
);

/** Every run takes its values from the same range, so that its scenarios are as hard as another's. */
const valuesOf = (count: number) => range(count).map((k) => 1800 + (400 * k) / count);

/** MiB that a process and its descendants hold now. */
function residentOf(pid: string): number {
  try {
    const kib = /^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0;
    return Number(kib) / 1024 + residentBelow(pid);
  } catch {
    return 0;
  }
}

function residentBelow(pid: string): number {
  return total(
    (readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? []).map(residentOf),
  );
}

/** A whole command: start-up, checks and reports count. It ends well only if every scenario passes the verifier. */
async function pace(count: number, command: string[]) {
  const memory: number[] = [];
  const sampler = setInterval(() => memory.push(residentBelow(String(process.pid))), 250);
  const { seconds, succeeded, stderr } = await measure([process.execPath, ...command, "--force"]);
  clearInterval(sampler);
  if (!succeeded) throw new Error(stderr);
  return { count, seconds, perMinute: (60 * count) / seconds, memory };
}

async function benchmark({ scenarios }: { scenarios: number }, folder: string): Promise<void> {
  if (!existsSync(RELEASED))
    throw new InputError(
      "Name a built copy of commit 5386dea in GRIDPIPE_RELEASE, or run `npm run test:upgrade` first.",
    );
  const study = (count: number, jobs: number) => {
    const table = join(folder, "scenarios.csv");
    writeFileSync(
      table,
      [`scenario,${INPUT}`, ...valuesOf(count).map((value, k) => `s${k},${value}`)].join("\n"),
    );
    const flags = ["--jobs", String(jobs), "--out", join(folder, `study-${count}-${jobs}`)];
    return pace(count, [join(packageRoot, "dist/cli/main.js"), "study", ...CASE, table, ...flags]);
  };
  const sweep = (count: number) => {
    const flags = ["--vary", `${INPUT}=${valuesOf(count)}`, "--jobs", "2", "--out", join(folder, "sweep")];
    return pace(count, [RELEASED, "sweep", ...CASE, ...flags]);
  };
  const row = async (name: string, measured: ReturnType<typeof pace>) => {
    const { count, seconds, perMinute } = await measured;
    console.log(
      `| ${name} | ${formatNumber(count)} | ${formatNumber(seconds)} | ${formatNumber(perMinute)} |`,
    );
    return measured;
  };

  // First, so that a missing Redis is found at once.
  const queue = await measureQueue(2 * scenarios, join(folder, "queue"));
  console.log(`On ${cpus().length} cores of ${cpus()[0].model}, with Node ${process.versions.node}:\n`);
  console.log("| Command | Scenarios | Seconds | Scenarios a minute |\n|---|---|---|---|");
  const released = await row("`sweep` at commit 5386dea, two at once", sweep(2 * Math.ceil(scenarios / 80)));
  const one = await row("`study`, one worker", study(Math.ceil(scenarios / 4), 1));
  const two = await row("`study`, two workers", study(scenarios, 2));

  const fifths = range(5).map((k) =>
    Math.max(...two.memory.slice((k * two.memory.length) / 5, ((k + 1) * two.memory.length) / 5)),
  );
  const times = (other: typeof two) => formatNumber(two.perMinute / other.perMinute, 2);
  const workersAt = (seconds: number) => formatNumber(60 / one.perMinute / seconds);
  console.log(`
Two workers run ${times(released)} times as many scenarios a minute as that \`sweep\`, and ${times(one)} times as many as one worker.
In each fifth of their run, all processes together held at most ${fifths.map((mib) => formatNumber(mib)).join(", ")} MiB.

A job with a reply of ${formatNumber(queue.replyBytes / 1000)} kB takes ${formatNumber(1000 * queue.redisCpu, 2)} ms of Redis's one core, and ${formatNumber(1000 * queue.wall, 1)} ms from the study to a worker and back
into the study's store. At one worker's pace above, that lets one Redis feed ${workersAt(queue.redisCpu)} workers, and one study ${workersAt(queue.wall)}.`);
}

await runProgram(
  new Command("bench:study")
    .option(
      "--scenarios <n>",
      "in the longest run; the others take a share of them",
      wholeNumber(8, 40_000),
      1000,
    )
    .action(async (flags) => {
      const folder = mkdtempSync(join(tmpdir(), "gridpipe-bench-"));
      await benchmark(flags, folder).finally(() => rmSync(folder, { recursive: true }));
    }),
);
