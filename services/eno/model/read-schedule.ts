import { clamp, total } from "../../../lib/numbers.js";
import type { Solution } from "../../../lib/solver/solution.js";
import { dayTotal, type Horizon, withinDay } from "../../../lib/time/horizon.js";
import type { UnitState } from "../case/types.js";
import { startupCost } from "./constraints/startup-costs.js";
import { valueAt } from "./curve.js";
import type { PowerProblem } from "./problem.js";
import type { PowerSchedule, PowerTables } from "./types.js";
import { stateInHours } from "./unit-periods.js";
import { hoursAfter } from "./unit-state.js";
import type { UnitVariables } from "./unit-variables.js";

interface UnitOutcome {
  rows: PowerTables["power/units"];
  /** Per hour, over the whole horizon. */
  gas: number[];
  /** Start-ups, and the running cost of a unit that burns no gas. */
  cost: number;
  after: UnitState;
}

/** Drops the solver's dust from a quantity that cannot be negative. */
function tidy(value: number): number {
  return value < 1e-9 ? 0 : value;
}

function readUnit(
  { unit, before, available, on, above, reserve }: UnitVariables,
  solution: Solution,
  horizon: Horizon,
): UnitOutcome {
  let { hours } = before;
  let cost = 0;
  const planned = available.map(({ floor, ceiling, gasLimit, tripped }, t) => {
    const runs = solution.value(on[t]) > 0.5;
    const output = runs ? clamp(unit.minOutput + tidy(solution.value(above[t])), floor, ceiling) : 0;
    const value = runs ? valueAt(unit.curve, output) : 0;
    if (t < horizon.dayPeriods) {
      if (runs && hours < 0) cost += startupCost(unit, -hours);
      if (unit.fuel !== "gas") cost += value;
      hours = hoursAfter(hours, runs);
    }
    return {
      period: t + 1,
      id: unit.id,
      on: Number(runs),
      output,
      gas: unit.fuel === "gas" ? Math.min(value, gasLimit) : 0,
      tripped: Number(tripped),
      reserve: runs ? tidy(solution.value(reserve[t] ?? 0)) : 0,
    };
  });
  const rows = withinDay(horizon, planned);
  return {
    rows,
    gas: planned.map(({ gas }) => gas),
    cost: cost * horizon.periodHours,
    after: stateInHours(horizon, { hours, output: rows[rows.length - 1].output }),
  };
}

function readTables(problem: PowerProblem, solution: Solution, units: UnitOutcome[]): PowerTables {
  const { day, forecast, response, networks, renewables, shed } = problem;
  const { horizon, busDemand, demand } = forecast;
  const periods = withinDay(horizon, horizon.periods);
  const scale = response.loadChange.map((change) => 1 + solution.value(change));
  const prices = networks.map((network) => network.prices(solution));
  const flows = networks.map((network) => network.flows(solution));
  const rowsOf = <Cells>(items: { id: string }[], cells: (index: number, t: number) => Cells) =>
    periods.flatMap((t) => items.map(({ id }, index) => ({ period: t + 1, id, ...cells(index, t) })));
  return {
    "power/units": periods.flatMap((t) => units.map(({ rows }) => rows[t])),
    "power/renewables": rowsOf(day.power.renewables, (index, t) => ({
      output: tidy(solution.value(renewables[index][t])),
    })),
    "power/buses": rowsOf(day.power.buses, (bus, t) => ({
      demand: busDemand[bus][t] * scale[t],
      shed: tidy(solution.value(shed[bus][t])),
      // One more MW of demand can always be shed, though the dual takes the room for shedding as given.
      price: Math.min(prices[t][bus], busDemand[bus][t] > 0 ? day.power.sheddingCost : Infinity) + 0,
    })),
    "power/lines": rowsOf(day.power.lines, (line, t) => ({ flow: flows[t][line] + 0 })),
    "power/demand": periods.map((t) => ({
      period: t + 1,
      initial: demand[t],
      adjusted: demand[t] * scale[t],
      price_change: solution.value(response.priceChange[t]) + 0,
    })),
  };
}

function tripNotes({ rows }: UnitOutcome): string[] {
  return rows
    .filter((row, t) => row.tripped && (row.on || !rows[t - 1]?.tripped || rows[t - 1].on))
    .map(({ id, period, on }) =>
      on
        ? `Unit ${id} ran back faster than its ramp in period ${period}, for lack of gas.`
        : `Unit ${id} tripped in period ${period}, for lack of gas.`,
    );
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
  const consumption = power.contract.units.map(
    ({ id }) => gasOf.get(id) ?? problem.forecast.periods.map(() => 0),
  );
  const gasBill = total(
    power.contract.units.map(({ price }, index) => price * dayTotal(horizon, consumption[index])),
  );
  const generationCost = gasBill + total(units.map(({ cost }) => cost));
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
    gap,
    states: units.map(({ after }) => after),
    notes: units.flatMap(tripNotes),
  };
}
