import { type Horizon, hoursIn, periodsIn } from "../../../lib/time/horizon.js";
import type { Unit, UnitState } from "../case/types.js";

/**
 * A unit as the model sees it: ramps are MW a period, and every duration counts periods. The cost of a start or a
 * stop is spread over its period, as the objective adds up money per hour. The rows and the unit planner need no other
 * clock.
 */
export function unitInPeriods(horizon: Horizon, unit: Unit): Unit {
  const { periodHours } = horizon;
  return {
    ...unit,
    rampUp: unit.rampUp * periodHours,
    rampDown: unit.rampDown * periodHours,
    minUp: periodsIn(horizon, unit.minUp),
    minDown: periodsIn(horizon, unit.minDown),
    startupCosts: unit.startupCosts.map(({ hoursOff, cost }) => ({
      hoursOff: periodsIn(horizon, hoursOff),
      cost: cost / periodHours,
    })),
    ...(unit.shutdownCost !== undefined && { shutdownCost: unit.shutdownCost / periodHours }),
    initial: stateInPeriods(horizon, unit.initial),
  };
}

export function stateInPeriods(horizon: Horizon, state: UnitState): UnitState {
  return { ...state, hours: periodsIn(horizon, state.hours) };
}

/** A state as it is stored and handed to the next day. */
export function stateInHours(horizon: Horizon, state: UnitState): UnitState {
  return { ...state, hours: hoursIn(horizon, state.hours) };
}
