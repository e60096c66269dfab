import { priceAt } from "../../../lib/case/changes.js";
import { carriedAfter, resultTables } from "../../../lib/case/component-results.js";
import { couplingsOf } from "../../../lib/case/couplings.js";
import { clamp, total } from "../../../lib/numbers.js";
import type { CellsOf } from "../../../lib/results/tables.js";
import type { Solution } from "../../../lib/solver/solution.js";
import { dayTotal, dayValue, type Horizon, withinDay } from "../../../lib/time/horizon.js";
import type { UnitState } from "../case/types.js";
import { POWER_RESULTS } from "../components/index.js";
import { priceShortfalls } from "../components/reserves.js";
import type { Availability } from "./availability.js";
import { shutdownCost, startupCost } from "./constraints/startup-costs.js";
import { valueAt } from "./curve.js";
import { securityNotes } from "./network/security.js";
import type { PowerProblem } from "./problem.js";
import { tidy } from "./tidy.js";
import type { PowerSchedule, PowerTables } from "./types.js";
import { unitAt } from "./unit-changes.js";
import { stateInHours } from "./unit-periods.js";
import { hoursAfter } from "./unit-state.js";
import type { UnitVariables } from "./unit-variables.js";

interface UnitOutcome {
  rows: PowerTables["power/units"];
  /** Per hour, over the whole horizon. */
  gas: number[];
  /** The same with its reserve called, where that needs gas. */
  withReserve?: number[];
  /** Starts and stops, and the running cost of a unit that burns no gas. */
  cost: number;
  after: UnitState;
  notes: string[];
}

function readUnit(variables: UnitVariables, solution: Solution, horizon: Horizon): UnitOutcome {
  const { before, available, on, above, reserve } = variables;
  let { hours } = before;
  let cost = 0;
  const planned = available.map(({ floor, ceiling, gasLimit, tripped }, t) => {
    const unit = unitAt(variables, t);
    const wasOn = t > 0 ? solution.value(on[t - 1]) > 0.5 : before.hours > 0;
    const runs = solution.value(on[t]) > 0.5;
    const output = runs ? clamp(unit.minOutput + tidy(solution.value(above[t])), floor, ceiling) : 0;
    const value = runs ? valueAt(unit.curve, output) : 0;
    if (t < horizon.dayPeriods) {
      if (runs && hours < 0) cost += startupCost(unit, -hours);
      if (wasOn && !runs) cost += shutdownCost(variables, t);
      if (unit.fuel !== "gas") cost += value;
      hours = hoursAfter(hours, runs);
    }
    return {
      period: t + 1,
      id: unit.id,
      on: Number(runs),
      output,
      gas: unit.fuel === "gas" ? Math.min(value, gasLimit) : 0,
      tripped: Number(tripped && (wasOn || unit.mustRun)),
      reserve: runs ? tidy(solution.value(reserve[t] ?? 0)) : 0,
    };
  });
  const rows = withinDay(horizon, planned);
  return {
    rows,
    gas: planned.map(({ gas }) => gas),
    withReserve: variables.reserveNeedsGas
      ? planned.map(({ on, gas, output, reserve }, t) =>
          on ? clamp(valueAt(unitAt(variables, t).curve, output + reserve), gas, available[t].gasLimit) : 0,
        )
      : undefined,
    cost: cost * horizon.periodHours,
    after: stateInHours(horizon, { hours, output: rows[rows.length - 1].output }),
    notes: tripNotes(rows, available),
  };
}

function readTables(problem: PowerProblem, solution: Solution, units: UnitOutcome[]): PowerTables {
  const { day, forecast, response, networks, devices, shed, reserveShortfall } = problem;
  const { power } = day;
  const periods = withinDay(forecast.horizon, forecast.periods);
  const solved = periods.map((t) => ({
    ...{ power, solution, forecast, response, shed, units },
    scale: 1 + solution.value(response.loadChange[t]),
    reserveShortfall: power.reserveShortfallCost && tidy(solution.value(reserveShortfall[t])),
    prices: networks[t].prices(solution),
    flows: networks[t].flows(solution),
  }));
  const solvedAt = (t: number, key: string) => ({ ...solved[t], variables: devices[key] });
  return resultTables("power", POWER_RESULTS, power, periods, solvedAt) as PowerTables;
}

function tripNotes(rows: UnitOutcome["rows"], available: Availability[]): string[] {
  return rows.flatMap(({ id, period, on, tripped }, t) => {
    if (!tripped || (!on && rows[t - 1]?.tripped && !rows[t - 1].on)) return [];
    const { cause } = available[t];
    if (cause === "outage")
      return `Unit ${id} tripped in period ${period}: its outage overrides its ramp down, minimum up time and must-run.`;
    if (cause === "rest")
      return `Unit ${id} must run in period ${period}, but rests for its minimum down time.`;
    const why = cause === "derating" ? "to meet its derating" : "for lack of gas";
    return `Unit ${id} ${on ? "ran back faster than its ramp" : "tripped"} in period ${period}, ${why}.`;
  });
}

/** Turns a dispatch into a schedule. Gas and costs come from the true curves, whatever the objective was. */
export function readSchedule(
  problem: PowerProblem,
  { solution, gap }: { solution: Solution; gap: number },
): PowerSchedule {
  const { power } = problem.day;
  const { horizon } = problem.forecast;
  const units = problem.units.map((variables) => readUnit(variables, solution, horizon));
  const tables = readTables(problem, solution, units);
  const gasOf = new Map(units.map(({ rows, gas }) => [rows[0].id, gas]));
  const burnt = power.contract.units.map(({ id }) => gasOf.get(id) ?? horizon.periods.map(() => 0));
  const injected = problem.devices.electrolysers.map(({ cells }) =>
    horizon.periods.map((t) => (cells(solution, t) as CellsOf<"power/electrolysers">).gas),
  );
  const consumption = [...burnt, ...injected];
  const calledOf = new Map(units.map(({ rows, withReserve }) => [rows[0].id, withReserve]));
  const called = power.contract.units.map(({ id }, index) => calledOf.get(id) ?? burnt[index]);
  const gasBill = total(
    couplingsOf(power.contract).map((terms, index) =>
      dayValue(horizon, consumption[index], (t) => terms.direction * priceAt(terms, horizon.elapsed + t)),
    ),
  );
  const devices = Object.values(problem.devices).flat();
  const deviceCosts = devices.map(({ cost = [] }) =>
    dayTotal(
      horizon,
      cost.map((rate) => solution.value(rate)),
    ),
  );
  const shortfalls = tables["power/demand"].map((row) => row.reserve_shortfall ?? 0);
  const shortfall = priceShortfalls(shortfalls, horizon.periodHours, power.reserveShortfallCost);
  const generationCost = gasBill + total(units.map(({ cost }) => cost)) + total(deviceCosts) + shortfall.cost;
  const loadShed = horizon.periodHours * total(tables["power/buses"].map(({ shed }) => shed));
  const sheddingCost = power.sheddingCost * loadShed;
  return {
    tables,
    totals: {
      electricityCost: generationCost + sheddingCost,
      generationCost,
      sheddingCost,
      gasBill,
      loadShed,
    },
    consumption,
    ...(power.reserveNeedsGas && { withReserve: [...called, ...injected] }),
    gap,
    states: units.map(({ after }) => after),
    carried: carriedAfter("power", POWER_RESULTS, tables),
    notes: [
      ...units.flatMap(({ notes }) => notes),
      ...devices.flatMap(({ notes }) => notes?.(solution) ?? []),
      ...shortfall.notes,
      ...securityNotes(withinDay(horizon, problem.networks), solution),
    ],
  };
}
