import { SETTLE_ATTEMPTS } from "../../../lib/admm/penalty.js";
import { couplingsOf } from "../../../lib/case/couplings.js";
import type { GasAdmmServiceService } from "../../../lib/generated/gridpipe/admm/v1/admm.js";
import { decodePenalty, inTurn, withEnding } from "../../../lib/messages/admm.js";
import { decodePlan, demand, encodeOffer, encodePlan, termsOf } from "../../../lib/messages/gas.js";
import type { Handlers } from "../../../lib/rpc/server.js";
import { type GasOffer, withoutSpanning } from "../../../lib/run/coupling.js";
import { horizonOf, lookAheadPeriods } from "../../../lib/time/horizon.js";
import type { HorizonOffer } from "../model/horizon/checked-limits.js";
import { holdsGas } from "../model/period.js";
import { gasDayOf, gasReport, gasStateAfter, offerDayOf } from "../server/day.js";
import type { Gno } from "../server/types.js";
import type { GasIterate } from "./step.js";

export function gasAdmmHandlers({ runs, pool }: Gno): Handlers<GasAdmmServiceService> {
  const jobs = (signal: AbortSignal) =>
    pool.jobs<typeof import("./jobs.js")>(new URL("jobs.js", import.meta.url), signal);
  return {
    getTerms({ run, day = 1 }) {
      demand(day >= 1 && day <= runs.settings(run).days, "The run has no such day.");
      const gas = runs.latestHalf(run);
      const { contract } = gas;
      const units = couplingsOf(contract).map(({ id, maxGas, price }) => ({ id, maxGas, price }));
      const ahead = lookAheadPeriods(contract, runs.settings(run).lookAhead);
      return {
        periodsPerDay: horizonOf(contract, { day }).dayPeriods,
        units,
        ...(ahead > 0 && { lookAheadPeriods: ahead }),
        ...(holdsGas(gas) && { tiedPeriods: true }),
      };
    },

    solveGas: (request, { signal }) =>
      inTurn(runs, request.turn, async (book, round) => {
        const terms = termsOf(book);
        const penalty = decodePenalty(terms, request.penalty);
        const starts = round > 1 ? book.recall<GasIterate>("iterate", round - 1).states : undefined;
        const { gas } = await book.step("iterate", round, penalty, () =>
          jobs(signal).solveGasStep(offerDayOf(book), penalty, starts),
        );
        return { gas: encodePlan(terms, gas) };
      }),

    checkLimits: (request, { signal }) =>
      inTurn(runs, request.turn, async (book, round) => {
        const terms = termsOf(book);
        const wanted = decodePlan(terms, request.gas);
        const earlier = round > 1 ? book.recall<GasOffer>("limits", round - 1) : undefined;
        // A released orchestrator would drop limits that span periods as it relays the offer.
        const offer = await book.step("limits", round, wanted, () =>
          jobs(signal).checkLimits({ ...offerDayOf(book), spanningLimits: false }, wanted, earlier),
        );
        return { offer: encodeOffer(terms, withoutSpanning(offer)) };
      }),

    deliver: (request, { signal }) =>
      inTurn(runs, request.turn, async (book, round) => {
        const { limits, flows } = book.recall<HorizonOffer>("limits", round);
        const consumption = decodePlan(termsOf(book), request.consumption, limits);
        const dispatch = await book.step("dispatch", round, consumption, () =>
          jobs(signal).dispatchGas(
            { ...gasDayOf(book), lastOffer: round === SETTLE_ATTEMPTS, checkedFlows: flows },
            consumption,
            limits,
          ),
        );
        if (!(dispatch.feasible || dispatch.accepted) && round < SETTLE_ATTEMPTS) return { finished: false };
        const report = gasReport(book.half, dispatch, { ranks: book.state.ranks, exchanges: 0 });
        book.finish(gasStateAfter(book.state, dispatch), withEnding(report, request.ending));
        return { finished: true };
      }),
  };
}
