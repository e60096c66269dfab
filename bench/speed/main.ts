/**
 * Time, memory, cost, gap and verdict of each workload, beside HiGHS alone on the same days.
 * Usage: npm run bench [-- [--no-baselines] [--seeds N] PART-OF-A-NAME...]
 */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { range, total } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { readResultFolder } from "../../toolkit/results/folder.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { formatGap, formatNumber, formatTable } from "../../toolkit/text/table.js";
import { exportDays } from "./export.js";
import { type Measurement, measure, measureSteadily } from "./measure.js";
import { WORKLOADS, type Workload } from "./workloads.js";

const MAIN = join(packageRoot, "dist/cli/main.js");
const HEADER = ["Work", "Solver", "Verdict", "Seconds", "Peak MiB", "Cost $", "Gap"];
/** HiGHS looks at its clock rarely, so a baseline may overrun its limit by this factor before it is ended. */
const GRACE = 1.3;

/** What a baseline prints for each day. Its gap is `null` where it has no bound. */
interface SolvedDay {
  cost: number;
  gap: number | null;
  finished: boolean;
}

const { values, positionals } = parseArgs({
  options: { "no-baselines": { type: "boolean" }, seeds: { type: "string", default: "10" } },
  allowPositionals: true,
});
const hasSciPy = spawnSync("python3", ["-c", "from scipy.optimize import milp"]).status === 0;
const baselines = {
  ...(hasSciPy && { native: ["python3", join(packageRoot, "bench/speed/native.py")] }),
  plain: [process.execPath, join(packageRoot, "dist/bench/speed/plain.js")],
};

function cells(
  { seconds, peak }: Pick<Measurement, "seconds" | "peak">,
  cost?: number,
  gaps: number[] = [],
): string[] {
  const widest = Math.max(...gaps);
  const gap = formatGap(Number.isFinite(widest) ? widest : undefined);
  return [formatNumber(seconds, 1), formatNumber(peak), formatNumber(cost), gap];
}

/** Makes a workload's case in `folder`, runs it, and verifies the result. */
async function runOurs({ name, source, command, flags, seeded }: Workload, folder: string, seed = 1) {
  const caseFolder = typeof source === "string" ? source : join(folder, `case-${seed}`);
  if (typeof source !== "string")
    execFileSync(process.execPath, [MAIN, ...source(caseFolder, seed)], { stdio: "pipe" });
  const out = join(folder, `result-${seed}`);
  const line = [process.execPath, MAIN, command, caseFolder, ...flags, "--out", out, "--force"];
  const measured = await (seeded ? measure(line) : measureSteadily(line));
  if (!existsSync(out)) throw new Error(`${name} failed: ${measured.stderr}`);
  const result = readResultFolder(out);
  const { electricityCost, gasCost, days } = result.summary;
  const { outcome, passed } = verifyFolder(out);
  if (!passed) process.exitCode = 1;
  const gaps = days.flatMap((day) => day.gap ?? []);
  return { caseFolder, result, outcome, passed, measured, cost: electricityCost ?? gasCost, gaps };
}

/** A line for each seed, and then the median and the worst of each column. */
async function* seededLinesOf(workload: Workload, folder: string): AsyncGenerator<string[]> {
  const runs: { seconds: number; peak: number; gap: number; passed: boolean }[] = [];
  for (const seed of range(Number(values.seeds)).map((index) => index + 1)) {
    const { outcome, passed, measured, cost, gaps } = await runOurs(workload, folder, seed);
    runs.push({ seconds: measured.seconds, peak: measured.peak ?? 0, gap: Math.max(...gaps), passed });
    yield [seed === 1 ? workload.name : "", `seed ${seed}`, outcome, ...cells(measured, cost, gaps)];
  }
  const verdict = `${runs.filter(({ passed }) => passed).length} of ${runs.length} pass`;
  for (const [label, of] of Object.entries({ median, worst: (all: number[]) => Math.max(...all) })) {
    const [seconds, peak, gap] = (["seconds", "peak", "gap"] as const).map((key) =>
      of(runs.map((run) => run[key])),
    );
    yield ["", label, verdict, ...cells({ seconds, peak }, undefined, [gap])];
  }
}

function median(all: number[]): number {
  const sorted = all.toSorted((a, b) => a - b);
  return (sorted[Math.floor((all.length - 1) / 2)] + sorted[Math.floor(all.length / 2)]) / 2;
}

/** gridpipe's line, and then each baseline's. */
async function* linesOf(workload: Workload, folder: string): AsyncGenerator<string[]> {
  if (workload.seeded) return yield* seededLinesOf(workload, folder);
  const { name, command, baseline: { gap, seconds = 100 } = {} } = workload;
  const { caseFolder, result, outcome, measured, cost, gaps } = await runOurs(workload, folder);
  const { days } = result.summary;
  yield [name, "gridpipe", outcome, ...cells(measured, cost, gaps)];
  if (command === "gas" || values["no-baselines"]) return;

  const file = join(folder, "days.json");
  exportDays(file, caseFolder, result, gap);
  for (const [solver, program] of Object.entries(baselines)) {
    const theirs = await measureSteadily([...program, file, String(seconds)], GRACE * seconds);
    // HiGHS prints lines of its own now and then.
    const solved: SolvedDay[] = (theirs.stdout.match(/^\{.*/gm) ?? []).map((line) => JSON.parse(line));
    if (!theirs.succeeded) {
      yield ["", solver, `${solved.length} of ${days.length} days`, ...cells(theirs)];
      continue;
    }
    const ending = solved.every((day) => day.finished) ? "unverified" : "out of time";
    const proven = solved.map((day) => day.gap ?? Infinity);
    yield ["", solver, ending, ...cells(theirs, total(solved.map((day) => day.cost)), proven)];
  }
}

console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0].model}.`);
if (!hasSciPy) console.log("No native baseline: python3 has no SciPy.");
const rows: string[][] = [];
const root = mkdtempSync(join(tmpdir(), "gridpipe-speed-"));
try {
  for (const workload of WORKLOADS) {
    const { name, needs } = workload;
    if (positionals.length > 0 && !positionals.some((part) => name.includes(part))) continue;
    if (needs && !existsSync(needs)) {
      console.log(`Skipped ${name}: ${needs} is missing.`);
      continue;
    }
    for await (const row of linesOf(workload, mkdtempSync(join(root, "work-")))) {
      console.error([name, ...row.slice(1)].join("  "));
      rows.push(row);
    }
  }
  console.log(`\n${formatTable(HEADER, rows, 3)}`);
  console.log("\nPeak is that of the largest process. docs/performance.md says what the baselines solve.");
} finally {
  rmSync(root, { recursive: true, force: true });
}
