import { Gauge, type Registry } from "prom-client";
import { countDays } from "../../../lib/monitoring/days.js";
import { RUN_STATES } from "../runs/ledger.js";
import type { Orchestrator } from "../runs/orchestrator.js";

/** The orchestrator's own metrics. They hold only what the operators disclosed to it. */
export function addRunMetrics(metrics: Registry, { ledger, operators, days }: Orchestrator): void {
  const registers = [metrics];
  days.on("day", countDays(metrics));
  new Gauge({
    name: "gridpipe_runs",
    help: "Runs, by state.",
    labelNames: ["state"],
    registers,
    collect() {
      for (const state of RUN_STATES) this.set({ state }, ledger.count(state));
    },
  });
  new Gauge({
    name: "gridpipe_peer_up",
    help: "1 if the operator answers the orchestrator.",
    labelNames: ["peer"],
    registers,
    async collect() {
      await Promise.all(
        Object.entries(operators).map(async ([role, { peer }]) =>
          this.set({ peer: role }, Number(await peer.answers())),
        ),
      );
    },
  });
  new Gauge({
    name: "gridpipe_waiting_seconds",
    help: "The longest that a run has now been waiting, by whom it waits for and why.",
    labelNames: ["party", "reason"],
    registers,
    collect() {
      this.reset();
      const oldestLast = ledger.allWaits().sort((a, b) => b.since.localeCompare(a.since));
      for (const { party, reason, since } of oldestLast) {
        this.set({ party, reason }, (Date.now() - Date.parse(since)) / 1000);
      }
    },
  });
}
