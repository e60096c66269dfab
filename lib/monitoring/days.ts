import { Counter, type Registry } from "prom-client";
import { DAY_STATUSES, type DaySummary } from "../run/result.js";

/** Adds the counters of finished days, and returns what counts one. A figure that was withheld counts as nothing. */
export function countDays(metrics: Registry): (day: DaySummary) => void {
  const registers = [metrics];
  const days = new Counter({
    name: "gridpipe_days_total",
    help: "Days finished, by status.",
    labelNames: ["status"],
    registers,
  });
  // Prometheus sees a rise only in a series that was there before it.
  for (const status of DAY_STATUSES) days.inc({ status }, 0);
  const shed = new Counter({
    name: "gridpipe_load_shed_mwh_total",
    help: "Electric load shed in finished days, as far as this service is told.",
    registers,
  });
  return ({ status, loadShed = 0 }) => {
    days.inc({ status });
    shed.inc(Math.max(0, loadShed));
  };
}
