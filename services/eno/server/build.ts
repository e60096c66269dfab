import { PowerAdmmServiceService as PowerAdmmService } from "../../../lib/generated/gridpipe/admm/v1/admm.js";
import { ExchangeServiceService } from "../../../lib/generated/gridpipe/exchange/v1/exchange.js";
import { demandSameContract, encodeDigest } from "../../../lib/messages/contract.js";
import { serveControl } from "../../../lib/operator/control.js";
import { Operator, type OperatorConfig } from "../../../lib/operator/operator.js";
import { Peer } from "../../../lib/rpc/client.js";
import { powerAdmmHandlers } from "../admm/handlers.js";
import { checkHasDemandResponse } from "../case/demand-response.js";
import { readPowerCase } from "../case/read.js";
import { firstPowerState } from "./day.js";
import { exchangeDay } from "./exchange.js";
import type { Eno } from "./types.js";

export type { Eno };

export interface EnoConfig extends OperatorConfig {
  /** The GNO's address. */
  gno: string;
  /** Seconds that one call to the GNO may take. */
  deadline: number;
}

const JOBS = new URL("jobs.js", import.meta.url);

/** The ENO, ready to listen. */
export function buildEno(config: EnoConfig): Eno {
  const eno: Eno = new Operator(
    "eno",
    config,
    {
      read({ powerVariant, demandResponse }) {
        const power = readPowerCase(config.case, powerVariant);
        if (demandResponse) checkHasDemandResponse(config.case, power);
        return power;
      },
      initialState: firstPowerState,
    },
    JOBS,
  );
  const { security, deadline } = config;
  const peer = new Peer({
    role: "gno",
    address: config.gno,
    security,
    deadline,
    onCrossing: eno.logDisclosure,
  });
  const gno = peer.stub(ExchangeServiceService);
  eno.onClose(() => peer.close());

  serveControl(eno, {
    async opened(run, contract, signal) {
      const { digest } = await gno.compareContract({ run, digest: encodeDigest(contract) }, { signal });
      demandSameContract(contract, digest);
    },
    runDay: (book, { signal, send }) =>
      exchangeDay(book, {
        gno,
        jobs: eno.pool.jobs<typeof import("./jobs.js")>(JOBS, signal),
        signal,
        announce: (step, round) => send({ step, round }),
      }),
  });
  if (config.admm) eno.server.serve(PowerAdmmService, "orchestrator", powerAdmmHandlers(eno));
  return eno;
}
