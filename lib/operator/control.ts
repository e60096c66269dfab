import type { Contract } from "../case/types.js";
import { ControlServiceService, type RunDayResponse } from "../generated/gridpipe/control/v1/control.js";
import { demandUndatedHours, encodeLabels } from "../messages/contract.js";
import { encodeReport } from "../messages/day-report.js";
import { Fault } from "../rpc/fault.js";
import type { Call } from "../rpc/server.js";
import { runSettingsSchema, usesAdmm } from "../run/settings.js";
import type { DayBook } from "./day-book.js";
import type { Operator } from "./operator.js";

/** An operator's own part in the calls that both of them serve. */
export interface ControlHooks<Half, State> {
  opened?(run: string, contract: Contract, signal: AbortSignal): Promise<void>;
  runDay(book: DayBook<Half, State>, call: Call<RunDayResponse>): Promise<void>;
}

export function serveControl<Half extends { contract: Contract }, State>(
  { server, runs, config }: Operator<Half, State>,
  hooks: ControlHooks<Half, State>,
): void {
  const { disclose, admm } = config;
  server.serve(ControlServiceService, "orchestrator", {
    describe: () => ({ disclose, admm, lookAhead: true, n1: true }),

    async openRun({ run, settings: asked, readsLabels }, { signal }) {
      const { data: settings, error } = runSettingsSchema.safeParse(asked);
      if (error) throw new Fault("INVALID_MESSAGE", error);
      if (settings.method === "joint" || (usesAdmm(settings) && !admm)) throw new Fault("NOT_OFFERED");
      const contract = await runs.open(run, settings);
      if (!readsLabels) demandUndatedHours(contract);
      await hooks.opened?.(run, contract, signal);
      return { caseName: contract.name, gasUnit: contract.gasUnit, labels: encodeLabels(contract) };
    },

    // ADMM's steps come through its own service, so here its day is only begun.
    runDay: ({ run, day }, call) =>
      runs.beginDay(run, day, async (book) =>
        usesAdmm(book.settings) ? undefined : hooks.runDay(book, call),
      ),

    getDay: ({ run, day }) => encodeReport(runs.report(run, day), disclose),

    getFailure: ({ run }) => ({ explanation: (disclose === "full" && runs.failure(run)) || "" }),
  });
}
