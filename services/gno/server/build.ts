import { GasAdmmServiceService as GasAdmmService } from "../../../lib/generated/gridpipe/admm/v1/admm.js";
import { ExchangeServiceService } from "../../../lib/generated/gridpipe/exchange/v1/exchange.js";
import { serveControl } from "../../../lib/operator/control.js";
import { Operator, type OperatorConfig } from "../../../lib/operator/operator.js";
import { gasAdmmHandlers } from "../admm/handlers.js";
import { readGasCase } from "../case/read.js";
import { carryGasState, firstGasState } from "./day.js";
import { exchangeHandlers } from "./exchange.js";
import { type GasJobs, openWithLimits } from "./rounds.js";
import type { Gno } from "./types.js";

export type { Gno };

const JOBS = new URL("jobs.js", import.meta.url);

/** The GNO, ready to listen. */
export function buildGno(config: OperatorConfig): Gno {
  const gno: Gno = new Operator(
    "gno",
    config,
    {
      read: ({ gasVariant }, folder = config.case) => readGasCase(folder, gasVariant),
      files: { folder: config.case, side: "gas", scratch: config.data },
      carryOver: carryGasState,
      initialState: firstGasState,
    },
    JOBS,
  );
  const jobs = (signal: AbortSignal): GasJobs => gno.pool.jobs<typeof import("./jobs.js")>(JOBS, signal);

  serveControl(gno, {
    async runDay(book, { signal, send }) {
      if (book.settings.method === "do") return;
      send({ step: "limits", round: 1 });
      await openWithLimits(book, jobs(signal));
    },
  });
  gno.server.serve(ExchangeServiceService, "eno", exchangeHandlers(gno.runs, jobs, gno.approvals));
  if (config.admm) gno.server.serve(GasAdmmService, "orchestrator", gasAdmmHandlers(gno));
  return gno;
}
