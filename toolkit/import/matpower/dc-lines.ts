import { refuse } from "../../../lib/errors.js";
import { range } from "../../../lib/numbers.js";
import type { DraftHalf } from "../draft.js";
import type { Entry, Struct } from "../matlab/struct.js";
import { figure, type Notes } from "../notes.js";
import { costEntries, costTerms } from "./costs.js";
import { outputCeiling } from "./generators.js";

const COLUMNS = "fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax QminF QmaxF QminT QmaxT loss0 loss1".split(" ");

/** `dcline` and `dclinecost`, as MATPOWER's `toggle_dcline` reads them. */
export function addDcLines(half: DraftHalf, mpc: Struct, isolated: Set<string>, notes: Notes): void {
  const rows = mpc.table("dcline", COLUMNS);
  if (rows.length === 0) return;
  const costs = costRows(mpc, rows.length);
  const ceiling = outputCeiling(half, mpc);
  for (const [index, row] of rows.entries()) {
    const [id, from, to] = [`DC${index + 1}`, row.id("fbus"), row.id("tbus")];
    if (row.number("status") <= 0 || isolated.has(from) || isolated.has(to)) {
      notes.ignored("DC lines that are out of service or end at an isolated bus.", id);
      continue;
    }
    notes.assumed("DC lines are dispatched between their limits, as after MATPOWER's toggle_dcline.", id);
    const [loss_fixed, loss_fraction] = [row.number("loss0"), row.number("loss1")];
    if (loss_fraction < 0 || loss_fraction >= 1)
      row.refuse(
        "loss1",
        `A line cannot lose ${loss_fraction} of its flow.`,
        "Write a share from 0 to below 1.",
      );
    const [flow_min, flow_max] = [row.limit("Pmin"), row.limit("Pmax")].map((limit) => {
      if (Number.isFinite(limit)) return atFromEnd(limit, loss_fixed, 1 - loss_fraction);
      notes.assumed(`An infinite flow limit is ${figure(ceiling)} MW, ten times all else in the grid.`, id);
      return Math.sign(limit) * ceiling;
    });
    const cost = costs[index] ? costPerMwh(costs[index], id, flow_min, flow_max, notes) : 0;
    if (flow_min < 0 && (loss_fraction > 0 || cost !== 0)) {
      notes.warn(
        "A DC line that runs backwards has its loss and its cost here too. In MATPOWER it gains power and earns money, so the cost may differ.",
        id,
      );
    }
    half.add("dc_lines", row.at, { id, from, to, flow_min, flow_max, loss_fraction, loss_fixed, cost });
  }
}

function costRows(mpc: Struct, lines: number): Entry[] {
  const field = mpc.field("dclinecost");
  if (!field?.rows.length) return [];
  if (field.rows.length !== lines) {
    refuse(
      { file: mpc.file, row: field.line },
      `dclinecost has ${field.rows.length} rows for ${lines} DC lines.`,
      "Give each DC line one row.",
    );
  }
  return costEntries(mpc, field);
}

/** MATPOWER applies a negative limit at the `to` end. */
function atFromEnd(limit: number, fixedLoss: number, kept: number): number {
  if (limit >= 0) return limit;
  const arriving = limit + fixedLoss;
  return arriving < 0 ? arriving * kept : arriving / kept;
}

/** The mean slope of a cost, from no flow to the line's wider limit. */
function costPerMwh(row: Entry, id: string, min: number, max: number, notes: Notes): number {
  const { piecewise, values } = costTerms(row, id, notes);
  const costAt = (flow: number) =>
    piecewise ? interpolate(row, values, flow) : values.reduce((sum, term) => sum * flow + term, 0);
  const widest = max >= -min ? max : min;
  const slope = widest === 0 ? 0 : (costAt(widest) - costAt(0)) / widest;
  const strays = (flow: number) =>
    Math.abs(costAt(flow) - slope * flow) > 1e-9 * (1 + Math.abs(slope * flow));
  if ([0, min, max, widest / 2, widest / 3].some(strays)) {
    notes.warn(
      "A DC line has one cost for each MWh. A curve is replaced by its mean slope, with no fixed part, so the cost may differ.",
      id,
    );
  }
  return slope;
}

/** The end segments extend beyond the points. */
function interpolate(row: Entry, values: number[], x: number): number {
  const points = range(values.length / 2).map((i) => ({ x: values[2 * i], y: values[2 * i + 1] }));
  if (points.some((point, i) => i > 0 && point.x <= points[i - 1].x))
    refuse(row.at, "The flows of this cost's points do not rise.", "List the points by rising flow.");
  if (points.length === 1) return points[0].y;
  const end = points.findIndex((point, i) => i > 0 && (point.x >= x || i === points.length - 1));
  const [left, right] = [points[end - 1], points[end]];
  return left.y + ((right.y - left.y) * (x - left.x)) / (right.x - left.x);
}
