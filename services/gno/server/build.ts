import { GasAdmmServiceService as GasAdmmService } from "../../../lib/generated/gridpipe/admm/v1/admm.js";
import { ExchangeServiceService } from "../../../lib/generated/gridpipe/exchange/v1/exchange.js";
import { serveControl } from "../../../lib/operator/control.js";
import { Operator, type OperatorConfig } from "../../../lib/operator/operator.js";
import { gasAdmmHandlers } from "../admm/handlers.js";
import { exchangeHandlers } from "./exchange.js";
import { type GasJobs, openWithLimits } from "./rounds.js";
import { gasSide } from "./side.js";
import type { Gno } from "./types.js";

export type { Gno };

interface GnoConfig extends OperatorConfig {
  /** The ENO gets no shared limit that spans periods, even where it could read one. */
  omitSpanningLimits?: boolean;
}

const JOBS = new URL("jobs.js", import.meta.url);

/** The GNO, ready to listen. */
export function buildGno(config: GnoConfig): Gno {
  const gno: Gno = new Operator("gno", config, gasSide(config.case, config.data), JOBS);
  const jobs = (signal: AbortSignal): GasJobs => gno.pool.jobs<typeof import("./jobs.js")>(JOBS, signal);

  serveControl(gno, {
    async runDay(book, { signal, send }) {
      if (book.settings.method === "do") return;
      send({ step: "limits", round: 1 });
      await openWithLimits(book, jobs(signal));
    },
  });
  const exchange = exchangeHandlers(gno.runs, jobs, gno.approvals, config.omitSpanningLimits);
  gno.server.serve(ExchangeServiceService, "eno", exchange);
  if (config.admm) gno.server.serve(GasAdmmService, "orchestrator", gasAdmmHandlers(gno));
  return gno;
}
