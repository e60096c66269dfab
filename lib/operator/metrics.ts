import type { Logger } from "pino";
import { Histogram, type Registry } from "prom-client";
import { ControlServiceService } from "../generated/gridpipe/control/v1/control.js";
import { countDays } from "../monitoring/days.js";
import type { CallOutcome } from "../rpc/server.js";
import { logDay } from "../service/log.js";
import type { Store } from "../store/store.js";
import { ownDay } from "./own-result.js";

/** Adds an operator's metrics, and returns what hears each call. A day counts when the orchestrator collects it. */
export function watchCalls(metrics: Registry, store: Store, log: Logger): (outcome: CallOutcome) => void {
  const calls = new Histogram({
    name: "gridpipe_call_seconds",
    help: "How long gRPC calls took to answer, by method and outcome.",
    labelNames: ["method", "code"],
    buckets: [0.01, 0.1, 1, 10, 100, 1000],
    registers: [metrics],
  });
  const count = countDays(metrics);
  /** The latest day counted of each run, since a call may be repeated. */
  const counted = new Map<string, number>();
  return ({ method, code, seconds, run, day }) => {
    if (method === ControlServiceService.awaitStaff.path) return;
    calls.observe({ method, code }, seconds);
    if (method !== ControlServiceService.getDay.path || code !== "OK" || !run || !day) return;
    const summary = counted.get(run) === day ? undefined : ownDay(store, run, day);
    if (!summary) return;
    counted.set(run, day);
    count(summary);
    logDay(log, run, summary);
  };
}
