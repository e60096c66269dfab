import { itemAt } from "../../lib/case/changes.js";
import { atLimit, type BindingOutages } from "../../lib/report/bottlenecks.js";
import type { Schedule } from "../../lib/report/schedule.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import { LineOutages } from "../verify/power/outages.js";

/** For a run from day 1. A line that is full as it is owes nothing to an outage, and is left out. */
export function bindingOutagesOf(schedule: Schedule, power: PowerCase): BindingOutages {
  if (!schedule.result.summary.settings.n1) return () => [];
  const outages = new LineOutages(power);
  return (t) => {
    const rows = power.lines.map((line) => ({
      part: itemAt(line, t),
      flow: schedule.value("power/lines", "flow", line.id, t),
    }));
    return outages
      .worst(rows)
      .filter(({ row, after, limit }) => atLimit(after, limit) && !atLimit(row.flow, row.part.limit))
      .map(({ row, lost }) => ({ id: row.part.id, lost }));
  };
}
