/** What privacy bands cost, against what the GNO still gives away. Usage: npm run bench:privacy [-- PICTURE.svg] */
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseDocument } from "yaml";
import { packageRoot } from "../../lib/package.js";
import { type Method, runSettingsSchema } from "../../lib/run/settings.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { excessOver, runTrial, statusOf } from "../../toolkit/compare/trial.js";
import { exposureOf } from "../../toolkit/exposure/read.js";
import type { LocalRunOptions } from "../../toolkit/run/run-case.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";
import { type Point, plot } from "./plot.js";

const METHODS = ["co", "shared", "admm"] as const;
const VARIANT = "congested";
/** In percent of each load's peak. */
const BANDS = [0, 2, 5, 10, 20, 35, 55];

const picture = process.argv[2] ?? join(packageRoot, "docs/images/price-of-privacy.svg");
const root = mkdtempSync(join(tmpdir(), "gridpipe-privacy-"));

function bandedCase(percent: number): string {
  const folder = join(root, `case-${percent}`);
  cpSync(locateCase("six-bus"), folder, { recursive: true });
  const file = join(folder, "gas/settings.yaml");
  const settings = parseDocument(readFileSync(file, "utf8"));
  for (const { id, demand, profile } of readGasCase(folder, VARIANT).loads) {
    const band = (percent * demand * Math.max(...profile)) / 100;
    settings.setIn(["variants", VARIANT, "loads", id, "privacy_band"], band);
  }
  writeFileSync(file, String(settings));
  return folder;
}

function run(folder: string, method: Method, options?: LocalRunOptions) {
  return runTrial(folder, runSettingsSchema.parse({ method, gasVariant: VARIANT }), options);
}

try {
  const cases = BANDS.map(bandedCase);
  const joint = await run(cases[0], "joint");
  const points: Point[] = [];
  const rows: string[][] = [];
  for (const method of METHODS) {
    for (const [index, band] of BANDS.entries()) {
      const stores = join(root, `${method}-${band}`);
      const trial = await run(cases[index], method, { stores });
      const { findings } = await exposureOf({ data: join(stores, "gno"), case: cases[index] });
      const exposure = findings.find(({ name }) => name === "loadShape")?.score;
      const share = excessOver(joint, trial);
      const excess = share === undefined ? undefined : 100 * share;
      if (exposure !== undefined && excess !== undefined) points.push({ method, band, exposure, excess });
      rows.push([
        method,
        statusOf(trial.result),
        `${band}`,
        formatNumber(exposure, 4),
        formatNumber(excess, 3),
      ]);
      if (trial.verdict.outcome === "failed") process.exitCode = 1;
    }
  }
  console.log(formatTable(["Method", "Status", "Band (%)", "Exposure", "Cost over joint (%)"], rows, 2));
  writeFileSync(picture, plot(points));
  console.log(`\nWrote ${picture}`);
} finally {
  rmSync(root, { recursive: true, force: true });
}
