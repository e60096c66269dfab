import { carriedAfter } from "../../../lib/case/component-results.js";
import { couplingsOf } from "../../../lib/case/couplings.js";
import { total } from "../../../lib/numbers.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import { horizonOf, withinDay } from "../../../lib/time/horizon.js";
import { GAS_COMPONENTS } from "../components/index.js";
import { deliverHorizon } from "./horizon/dispatch.js";
import { allocateHorizon, maximumPlan } from "./horizon/limits.js";
import { allocateByRank, flowForGrant, worthByRank } from "./limits.js";
import { describePeriod } from "./notes.js";
import { type GasPeriod, gasAt, gasPeriods, holdsGas, solvePeriods } from "./period.js";
import { coneStart } from "./problems/cone-start.js";
import { type Delivery, deliver } from "./problems/delivery.js";
import { firmFlow } from "./problems/firm-first.js";
import { deliveryGoal } from "./problems/goal.js";
import { type Allocation, flowFor } from "./problems/most-gas.js";
import type { FlowState } from "./solvers/flow-state.js";
import { gasTables } from "./tables.js";
import type { GasDay, GasDispatch } from "./types.js";

const NO_SCP_NOTE =
  "The paper's Algorithm 1 (--gas-solver scp) cannot serve linepack or gas stores, so the sequential LP solved this day.";

/**
 * Sub-problem B: the cheapest flows that deliver the consumption. `known` has a flow for each period to start
 * from, where the caller has found one.
 */
export function dispatchGas(
  day: GasDay,
  consumption: GasPlan,
  limits: GasPlan,
  known?: FlowState[],
): GasDispatch {
  return dispatchWithFlows(day, consumption, limits, known).dispatch;
}

/** The same, with the flows that it found, from which a like problem can start. */
export function dispatchWithFlows(
  day: GasDay,
  consumption: GasPlan,
  limits: GasPlan,
  known?: FlowState[],
): { dispatch: GasDispatch; flows: FlowState[] } {
  const held = holdsGas(day.gas) ? deliverHorizon(day, consumption, horizonStarts(day, known)) : undefined;
  const deliveries = held?.deliveries ?? deliverPeriods(day, consumption, limits, known);
  const horizon = horizonOf(day.gas.contract, day);
  const { periodHours } = horizon;
  const tables = gasTables(deliveries, limits);
  const inForce = deliveries.map(({ network }) => network.period.gas);
  const [wells, loads] = [inForce.flatMap((gas) => gas.wells), inForce.flatMap((gas) => gas.loads)];
  const stores = inForce.flatMap((gas) => gas.storage ?? []);
  const prices = inForce.map(({ contract }) =>
    couplingsOf(contract).map(({ price, direction }) => direction * price),
  );
  const served = tables["gas/loads"];
  const dispatch: GasDispatch = {
    feasible: deliveries.every(({ feasible }) => feasible),
    tables,
    totals: {
      gasCost:
        periodHours *
        (total(tables["gas/wells"].map(({ output }, row) => output * wells[row].cost)) +
          total(
            (tables["gas/storage"] ?? []).map(
              ({ withdrawal }, row) => Math.max(0, withdrawal) * stores[row].cost,
            ),
          )),
      gasIncome:
        periodHours *
        (total(served.map((load, row) => load.served * loads[row].price)) +
          total(deliveries.flatMap(({ delivered }, t) => delivered.map((gas, u) => gas * prices[t][u])))),
      firmShortfall: periodHours * total(served.map((load) => load.demand - load.served)),
    },
    notes: deliveries
      .flatMap((delivery, t) => describePeriod(t, delivery, gasAt(consumption, t), day.settings.method))
      .concat(held?.notes ?? [], held && day.settings.gasSolver === "scp" ? NO_SCP_NOTE : []),
    carried: held && { ...carriedAfter("gas", GAS_COMPONENTS, tables), ...held.carried },
  };
  return { dispatch, flows: held?.states ?? deliveries.map(({ state }) => state) };
}

function* horizonStarts(day: GasDay, known?: FlowState[]): Generator<FlowState[] | undefined> {
  if (known) yield known;
  yield undefined;
  if (day.checkedFlows) yield day.checkedFlows;
  if (day.settings.method === "co")
    yield allocateHorizon(day, maximumPlan(day), (t) => worthByRank(day, t)).states;
}

/** Steady flow: each period of the day stands alone, and those of the look-ahead have no bearing on it. */
function deliverPeriods(day: GasDay, consumption: GasPlan, limits: GasPlan, known?: FlowState[]): Delivery[] {
  let offered: Allocation[] | undefined;

  /** The search is local, so a period only fails when it fails from each of these flows. */
  function* otherStarts(period: GasPeriod, t: number): Generator<FlowState> {
    yield firmFlow(period).state;

    if (day.settings.method === "co") {
      offered ??= allocateByRank(day);
      yield offered[t].state;
    } else if (day.settings.method === "do") yield flowForGrant(period, gasAt(limits, t)).state;
    else yield flowFor(period, gasAt(consumption, t)).state;
  }

  return solvePeriods<Delivery>(
    withinDay(horizonOf(day.gas.contract, day), gasPeriods(day)),
    (t) => gasAt(consumption, t),
    (period, t, previous) => {
      const gas = gasAt(consumption, t);
      const start = known?.[t] ?? coneStart(day.settings, () => deliveryGoal(period, gas)) ?? previous?.state;
      const first = deliver(period, gas, start);
      if (first.feasible) return first;
      for (const flow of otherStarts(period, t)) {
        const other = deliver(period, gas, flow);
        if (other.feasible) return other;
      }
      return first;
    },
  );
}
