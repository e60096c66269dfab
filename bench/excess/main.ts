/** How much dearer `co` and `shared` are than `joint` on seeded, meshed, congested cases. Usage: npm run bench:excess [-- CASES] */
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import PQueue from "p-queue";
import { range } from "../../lib/numbers.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { excessOver, runTrial, statusOf, type Trial } from "../../toolkit/compare/trial.js";
import { writeGeneratedCase } from "../../toolkit/generate/generate.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";

const METHODS = ["joint", "co", "shared"] as const;
const count = Number(process.argv[2] ?? 30);
const root = mkdtempSync(join(tmpdir(), "gridpipe-excess-"));

async function trialsOf(seed: number): Promise<Trial[]> {
  const folder = join(root, String(seed));
  writeGeneratedCase(folder, {
    buses: 8 + (seed % 5),
    gasNodes: 8 + (seed % 4),
    units: 7,
    gasUnits: 4,
    periods: 6,
    seed,
  });
  const trials: Trial[] = [];
  for (const method of METHODS) trials.push(await runTrial(folder, runSettingsSchema.parse({ method })));
  return trials;
}

try {
  const queue = new PQueue({ concurrency: availableParallelism() });
  const cases = await queue.addAll(
    range(count).map((index) => () => trialsOf(index + 1)),
    { throwOnTimeout: true },
  );
  const rows = METHODS.map((method, index) => {
    const trials = cases.map((each) => each[index]);
    const excesses = cases.flatMap((each) => excessOver(each[0], each[index]) ?? []).sort((a, b) => a - b);
    const median = (excesses[(excesses.length - 1) >> 1] + excesses[excesses.length >> 1]) / 2;
    const tally = (holds: (trial: Trial) => boolean) => String(trials.filter(holds).length);
    return [
      method,
      tally(({ result }) => statusOf(result) === "ok"),
      tally(({ verdict }) => verdict.passed),
      tally(({ result }) => result.summary.exchanges === 1),
      ...[excesses[0], median, excesses[excesses.length - 1]].map((share) => formatNumber(100 * share, 3)),
    ];
  });
  console.log(`${count} cases. Excess over joint is in percent.\n`);
  console.log(formatTable(["Method", "Ok", "Verified", "One exchange", "Least", "Median", "Worst"], rows));
  if (cases.flat().some(({ verdict }) => verdict.outcome === "failed")) process.exitCode = 1;
} finally {
  rmSync(root, { recursive: true, force: true });
}
