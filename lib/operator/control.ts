import type { Contract } from "../case/types.js";
import { ControlServiceService, type RunDayResponse } from "../generated/gridpipe/control/v1/control.js";
import { demandUndatedHours, encodeLabels } from "../messages/contract.js";
import { encodeReport } from "../messages/day-report.js";
import { demandAllowed } from "../policy/policy.js";
import { Fault } from "../rpc/fault.js";
import type { Call } from "../rpc/server.js";
import { type RunSettings, runExtrasSchema, runSettingsSchema, usesAdmm } from "../run/settings.js";
import type { DayBook } from "./day-book.js";
import type { Operator } from "./operator.js";

/** An operator's own part in the calls that both of them serve. */
export interface ControlHooks<Half, State> {
  opened?(run: string, contract: Contract, signal: AbortSignal): Promise<void>;
  /** Comes before every day, whatever the method. */
  begun?(book: DayBook<Half, State>, signal: AbortSignal): Promise<void>;
  runDay(book: DayBook<Half, State>, call: Call<RunDayResponse>): Promise<void>;
}

export function serveControl<Half extends { contract: Contract }, State>(
  { role, server, runs, desk, config }: Operator<Half, State>,
  hooks: ControlHooks<Half, State>,
): void {
  const { disclose, admm, requireApproval: approval } = config;
  const demandPolicy = (settings: RunSettings) =>
    demandAllowed(config, settings, role === "gno" ? settings.gasVariant : settings.powerVariant);
  server.serve(ControlServiceService, "orchestrator", {
    describe: () => ({ disclose, admm, lookAhead: true, live: true, approval, n1: true }),

    async openRun({ run, settings: asked, readsLabels, name, live }, { signal }) {
      const { data: settings, error } = runSettingsSchema.safeParse(asked);
      if (error) throw new Fault("INVALID_MESSAGE", error);
      if (settings.method === "joint" || (usesAdmm(settings) && !admm)) throw new Fault("NOT_OFFERED");
      if (usesAdmm(settings) && approval) throw new Fault("NO_APPROVAL_IN_ADMM");
      demandPolicy(settings);
      const extras = runExtrasSchema.safeParse({ name, live });
      if (extras.error) throw new Fault("INVALID_MESSAGE", extras.error);
      const contract = await runs.open(run, settings, extras.data);
      if (!readsLabels) demandUndatedHours(contract);
      await hooks.opened?.(run, contract, signal);
      return { caseName: contract.name, gasUnit: contract.gasUnit, labels: encodeLabels(contract) };
    },

    // ADMM's steps come through its own service, so here its day is only begun.
    async runDay({ run, day, attempt }, call) {
      // The policy may have become stricter since the run was opened.
      demandPolicy(runs.settings(run));
      await runs.retry(run, day, attempt);
      await runs.beginDay(run, day, async (book) => {
        await hooks.begun?.(book, call.signal);
        if (!usesAdmm(book.settings)) await hooks.runDay(book, call);
      });
    },

    awaitStaff: async (request, { signal }) => ({ readiness: await desk.awaitStaff(request, signal) }),

    getDay: ({ run, day }) => encodeReport(runs.report(run, day), disclose),

    getFailure: ({ run }) => ({ explanation: (disclose === "full" && runs.failure(run)) || "" }),
  });
}
