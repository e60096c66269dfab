import { couplingsOf } from "../../../../lib/case/couplings.js";
import { explainingNoAnswer, NoAnswer, unlessNoAnswer } from "../../../../lib/errors.js";
import { total } from "../../../../lib/numbers.js";
import { type Expression, minus, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import { Model } from "../../../../lib/solver/model.js";
import { addGasNetwork, type GasNetwork } from "../network/network.js";
import { type GasPeriod, hasSwitches } from "../period.js";
import type { FlowState } from "../solvers/flow-state.js";
import {
  type FlowAnswer,
  type SearchOptions,
  type SequentialLp,
  withSequentialLp,
} from "../solvers/sequential-lp.js";

/** Weights that put firm load first, then what the units asked for, then goals of about 1. */
export const PRIORITY = {
  firm: 300,
  request: 30,
  /** @deprecated Use `firm`. */
  get faults(): number {
    return this.firm;
  },
};

/** Scaled gas that is the solver's noise. */
export const NOISE = 1e-8;

/** One period's network, with each unit's gas measured from what the unit asks for. All are scaled. */
export interface PeriodModel {
  model: Model;
  network: GasNetwork;
  /**
   * Eq. 6: `gas = taken + extra`, where `taken` stops at the request and the sum at `maxGas`. The injections follow
   * the units, and have no `extra`: the network cannot draw gas that the ENO does not make.
   */
  units: { request: number; taken: Variable; extra: Variable; gas: Expression }[];
  /** Gas forced on units beyond their requests. */
  extra: Expression;
  /** Gas asked for and not delivered, plus `extra`. */
  deviation: Expression;
}

export interface PeriodProblem extends PeriodModel {
  search: SequentialLp;
  minimise(cost: Expression, options?: SearchOptions): FlowAnswer;
}

export function buildPeriod(period: GasPeriod, requests: number[], softPressures = false): PeriodModel {
  const model = new Model();
  const units = couplingsOf(period.gas.contract).map(({ maxGas, direction }, unit) => {
    const request = Math.max(0, requests[unit]) / period.flowScale;
    const taken = model.variable({ max: request });
    const room = direction > 0 ? Math.max(0, maxGas / period.flowScale - request) : 0;
    const extra = model.variable({ max: room });
    return { request, taken, extra, gas: sum(taken, extra) };
  });
  const unitGas = units.map(({ gas }) => times(period.flowScale, gas));
  const network = addGasNetwork(model, period, unitGas, { maxFirmShortfall: Infinity, softPressures });
  const extra = sum(units.map((unit) => unit.extra));
  const missing = minus(total(units.map(({ request }) => request)), sum(units.map(({ taken }) => taken)));
  return { model, network, units, extra, deviation: sum(missing, extra) };
}

export const NUMERICAL_ADVICE =
  "Look for pipe constants or limits far from the others' size. A very strong pipe can be a short pipe, and a very weak one can go.";

/** Fewer pipes leave too little to save. */
const PIPES_FOR_LEAN_LPS = 100;

/**
 * Lends a period's problem. If the solver fails, `use` runs again from a cold start. If it fails again, as it does
 * where pressure limits contradict each other, `use` runs with soft ones.
 */
export function withPeriodProblem<T>(
  period: GasPeriod,
  requests: number[],
  start: FlowState | undefined,
  use: (problem: PeriodProblem) => T,
): T {
  const attempt = (from: FlowState | undefined, softPressures: boolean) =>
    lend(buildPeriod(period, requests, softPressures), from, use);
  const { result } =
    unlessNoAnswer(() => attempt(start, false)) ??
    (start && unlessNoAnswer(() => attempt(undefined, false))) ??
    (start && unlessNoAnswer(() => attempt(start, true))) ??
    explainingNoAnswer(`${period.name ?? "One period"}, gas side`, NUMERICAL_ADVICE, () =>
      attempt(undefined, true),
    );
  return result;
}

/** The same for a problem that asks only what gas fits, to which any of the tied flows will do. */
export const withLeanProblem: typeof withPeriodProblem = (period, requests, start, use) => {
  const suits = start && period.gas.pipes.length >= PIPES_FOR_LEAN_LPS && !hasSwitches(period.gas);
  const lean = suits && unlessNoAnswer(() => lend(buildPeriod(period, requests), start, use, true));
  return lean ? lean.result : withPeriodProblem(period, requests, start, use);
};

function lend<T>(
  built: PeriodModel,
  start: FlowState | undefined,
  use: (problem: PeriodProblem) => T,
  lean = false,
) {
  const withSearch = (search: SequentialLp) => {
    const minimise: PeriodProblem["minimise"] = (cost, options) => {
      const answer = search.minimise(cost, options);
      if (!answer) throw new NoAnswer("infeasible");
      return answer;
    };
    return { result: use({ ...built, search, minimise }) };
  };
  return withSequentialLp(built.model, [built.network], start && [start], withSearch, lean);
}

export function contractMaximums({ gas }: Pick<GasPeriod, "gas">): number[] {
  return couplingsOf(gas.contract).map(({ maxGas }) => maxGas);
}

/** The same gas for each unit, and none from any injection. */
export function withoutInjections({ gas }: Pick<GasPeriod, "gas">, asked: number[]): number[] {
  return asked.map((each, row) => (row < gas.contract.units.length ? each : 0));
}

/** What sub-problem A asks for: each unit's `maxGas`, with nothing injected. */
export function unitMaximums(period: Pick<GasPeriod, "gas">): number[] {
  return withoutInjections(period, contractMaximums(period));
}

/** Each unit's gas up to its request, in the case's units and free of the solver's noise. */
export function takenGas({ units, network }: PeriodModel, { solution }: FlowAnswer, requests: number[]) {
  return units.map(({ taken, request }, unit) => {
    const gas = solution.value(taken);
    if (gas >= request - NOISE) return Math.max(0, requests[unit]);
    return gas < NOISE ? 0 : Number((gas * network.period.flowScale).toPrecision(12));
  });
}
