/** The plain baseline: exported days on `highs`, with none of gridpipe's settings. Usage: plain.js FILE SECONDS */
import { readFileSync } from "node:fs";
import loader, { type Highs } from "highs";
import type { ExportedDay } from "./export.js";

const FEASIBLE_POINT = 2;

const highs = await (loader as unknown as () => Promise<Highs>)();
const deadline = performance.now() + 1000 * Number(process.argv[3]);
const days: ExportedDay[] = JSON.parse(readFileSync(process.argv[2], "utf8"));

for (const { columns, rows, matrix, costs, offset, gap } of days) {
  const size = { numCols: costs.length, numRows: rows.lower.length };
  const instance = highs.createModel({
    ...size,
    offset,
    colCost: costs,
    colLower: columns.lower,
    colUpper: columns.upper,
    rowLower: rows.lower,
    rowUpper: rows.upper,
    matrix: { format: "csr", ...size, ...matrix },
    integrality: Int32Array.from(columns.integer, Number),
  });
  const seconds = Math.max(0, deadline - performance.now()) / 1000;
  instance.options.set({ output_flag: false, mip_rel_gap: gap, time_limit: seconds });
  const finished = instance.run().modelStatus === highs.constants.modelStatus.optimal;
  if (instance.info.get("primal_solution_status") !== FEASIBLE_POINT) process.exit(1);
  const cost = instance.getObjectiveValue();
  console.log(JSON.stringify({ cost, gap: instance.info.get("mip_gap"), finished }));
  instance.dispose();
}
