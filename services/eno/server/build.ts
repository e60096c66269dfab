import { contractDigest } from "../../../lib/case/contract.js";
import type { Contract } from "../../../lib/case/types.js";
import { PowerAdmmServiceService as PowerAdmmService } from "../../../lib/generated/gridpipe/admm/v1/admm.js";
import { ExchangeServiceService } from "../../../lib/generated/gridpipe/exchange/v1/exchange.js";
import { demandSameContract, encodeDigest } from "../../../lib/messages/contract.js";
import { serveControl } from "../../../lib/operator/control.js";
import { Operator, type OperatorConfig } from "../../../lib/operator/operator.js";
import { Peer } from "../../../lib/rpc/client.js";
import { powerAdmmHandlers } from "../admm/handlers.js";
import { exchangeDay } from "./exchange.js";
import { powerSide } from "./side.js";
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
  const eno: Eno = new Operator("eno", config, powerSide(config.case, config.data), JOBS);
  const { security, deadline } = config;
  const peer = new Peer({
    role: "gno",
    address: config.gno,
    security,
    deadline,
    onCrossing: eno.logDisclosure,
  });
  const stub = peer.stub(ExchangeServiceService);
  const { runs, approvals } = eno;
  const gno: typeof stub = {
    ...stub,
    nominate: (request, options) => stub.nominate(approvals.pass(request, "Nominate", request), options),
    submitConsumption: (request, options) =>
      stub.submitConsumption(approvals.pass(request, "SubmitConsumption", request), options),
  };
  eno.onClose(() => peer.close());

  const compareContract = async (run: string, contract: Contract, signal: AbortSignal) => {
    runs.agree(run, undefined);
    const { digest } = await gno.compareContract({ run, digest: encodeDigest(contract) }, { signal });
    demandSameContract(contract, digest);
    runs.agree(run, contract);
  };

  serveControl(eno, {
    async opened(run, contract, signal) {
      // A run that is taken up again may have its sides on different days, and a live one may be between uploads.
      const { begun, awaited } = runs.require(run);
      if (begun === 0 && awaited === 0) await compareContract(run, contract, signal);
    },
    async begun({ run, half: { contract } }, signal) {
      if (runs.require(run).agreed !== contractDigest(contract)) await compareContract(run, contract, signal);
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
