import { SETTLE_ATTEMPTS } from "../../../lib/admm/penalty.js";
import {
  GasAdmmServiceService,
  PowerAdmmServiceService,
} from "../../../lib/generated/gridpipe/admm/v1/admm.js";
import { encodePenalty } from "../../../lib/messages/admm.js";
import { decodePlan, encodePlan } from "../../../lib/messages/gas.js";
import { Fault } from "../../../lib/rpc/fault.js";
import type { DaySummary } from "../../../lib/run/result.js";
import type { Drive } from "../runs/types.js";
import { coordinate, type Sides } from "./coordinator.js";

/** Iterates a day that both operators have begun, and settles the last iterate into a schedule. */
export async function runAdmmDay(
  { operators, run, settings, signal, report }: Drive,
  day: number,
): Promise<Pick<DaySummary, "iterations" | "bytesExchanged">> {
  const gno = operators.gno.peer.stub(GasAdmmServiceService);
  const eno = operators.eno.peer.stub(PowerAdmmServiceService);
  const options = { signal, meter: { bytes: 0 } };
  const {
    units,
    periodsPerDay: dayPeriods,
    lookAheadPeriods = 0,
    tiedPeriods,
  } = await gno.getTerms({ run, day }, options);
  const terms = { units, periodsPerDay: dayPeriods + lookAheadPeriods };

  const sides: Sides = {
    async power(round, penalty, commitRound) {
      report({ type: "step", day, step: "iterate", round });
      const request = { turn: { run, day, round }, penalty: encodePenalty(terms, penalty), commitRound };
      return decodePlan(terms, (await eno.solvePower(request, options)).gas);
    },
    async gas(round, penalty) {
      const request = { turn: { run, day, round }, penalty: encodePenalty(terms, penalty) };
      return decodePlan(terms, (await gno.solveGas(request, options)).gas);
    },
  };
  const { maxIterations, method } = settings;
  const { converged, iterations, ...last } = await coordinate(terms, sides, {
    consensus: method === "admm",
    maxIterations,
    dayPeriods,
    tiedPeriods,
  });

  const prices = encodePlan(terms, last.prices);
  let gas = encodePlan(terms, last.gas);
  for (let round = 1; round <= SETTLE_ATTEMPTS; round++) {
    const turn = { run, day, round };
    const ending = { exchanges: iterations.length + round, converged };
    report({ type: "step", day, step: "limits", round });
    const { offer } = await gno.checkLimits({ turn, gas }, options);
    report({ type: "step", day, step: "schedule", round });
    gas = (await eno.schedule({ turn, offer, prices }, options)).consumption;
    report({ type: "step", day, step: "dispatch", round });
    if ((await gno.deliver({ turn, consumption: gas, ending }, options)).finished) {
      await eno.accept({ turn, ending }, options);
      return { iterations, bytesExchanged: options.meter.bytes };
    }
  }
  throw new Fault("OUT_OF_ORDER", "The GNO did not end its day at the last attempt.", "gno");
}
