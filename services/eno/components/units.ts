import { priceAt } from "../../../lib/case/changes.js";
import { checkAgainstContract, checkOrder, checkReferences } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import type { Half } from "../../../lib/case/half.js";
import { type Expression, sum, times } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import {
  column,
  flag,
  ID,
  limit,
  name,
  nonNegative,
  number,
  oneOf,
  optional,
  orElse,
} from "../../../lib/tables/fields.js";
import { quote } from "../../../lib/tables/names.js";
import type { Row, Table, Values } from "../../../lib/tables/table.js";
import type { PowerCase, Unit, UnitState } from "../case/types.js";
import { availability, costsNothingToKeepOn } from "../model/availability.js";
import { addOutputLimits } from "../model/constraints/output-limits.js";
import { addRamps } from "../model/constraints/ramps.js";
import { RunningCurve } from "../model/constraints/running-curve.js";
import { addShutdownCosts, addStartupCosts } from "../model/constraints/startup-costs.js";
import { addUpDownTimes } from "../model/constraints/up-down-times.js";
import type { Forecast } from "../model/forecast.js";
import type { GasTerms, PowerDay, PowerTables } from "../model/types.js";
import { unitRules } from "../model/unit-changes.js";
import { stateInPeriods } from "../model/unit-periods.js";
import { addUnitVariables, type UnitVariables } from "../model/unit-variables.js";
import { CURVES, curveOf, STARTUP_COSTS, startupCostsOf, wholeHours } from "./unit-curves.js";

const RAMP = column(limit, "Greatest change between two hours on.", "MW/h");
const MIN_TIME = column(
  orElse(wholeHours, 1),
  "Least whole hours on after a start, and off after a stop.",
  "h",
);

const COLUMNS = {
  id: ID,
  bus: column(name, "Where it injects."),
  fuel: column(oneOf("gas", "other"), "`gas` for a unit of the contract, and `other` for the rest."),
  p_min: column(orElse(number(), 0), "Least output while on. May be negative.", "MW"),
  p_max: column(number(), "Greatest output.", "MW"),
  a: column(
    orElse(number(), undefined, "0"),
    "At output `P`, a running unit burns or costs `a + b·P + c·P²`. Leave all three empty to use `curves.csv`.",
    "gas/h or $/h",
  ),
  b: column(orElse(number(), undefined, "0"), "The curve's linear term.", "`a`'s per MW"),
  c: column(orElse(nonNegative, undefined, "0"), "The curve's quadratic term. At least 0.", "`a`'s per MW²"),
  ramp_up: RAMP,
  ramp_down: RAMP,
  min_up: MIN_TIME,
  min_down: MIN_TIME,
  startup_cost: column(
    orElse(nonNegative, undefined, "0"),
    "For each start. Leave it empty to use `startup_costs.csv`.",
    "$",
  ),
  initial_hours: column(
    number({ whole: true }),
    "Whole hours on before day 1, or minus the hours off. Not 0.",
    "h",
  ),
  initial_output: column(
    orElse(number(), undefined, "unknown"),
    "Output in the hour before day 1; 0 if off. If unknown, no ramp binds the first hour.",
    "MW",
  ),
  startup_limit: column(
    optional(orElse(limit, undefined, "`p_min`")),
    "Greatest output in the hour of a start.",
    "MW",
  ),
  shutdown_limit: column(
    optional(orElse(limit, undefined, "`p_min`")),
    "Greatest output in the hour before a stop.",
    "MW",
  ),
  shutdown_cost: column(
    optional(orElse(nonNegative, undefined, "0")),
    "For each stop, and a trip is one.",
    "$",
  ),
  must_run: column(optional(flag), "1 keeps the unit on."),
};

export const units = component({
  table: "units",
  noun: "unit",
  columns: COLUMNS,
  details: [CURVES, STARTUP_COSTS],
  changes: {
    columns: {
      ...{ p_min: "higher", p_max: "lower", a: "higher", b: "higher", c: "higher" },
      ...{ ramp_up: "lower", ramp_down: "lower", startup_cost: "higher", shutdown_cost: "higher" },
      ...{ startup_limit: "lower", shutdown_limit: "lower", must_run: "higher" },
    },
    outage: {
      fields: { out: true },
      means: "It is off. See [the model](power-model.md#outages-and-deratings).",
    },
  },
  read: (table, { half, tables }) => readUnits(half, tables.buses, table),
  results: {
    about:
      "`on` and `tripped` are 0 or 1. `gas` lies on the unit's true curve. See [trips](verification.md#trips).",
    columns: ["on", "output", "gas", "tripped", "reserve"],
    cells: ({ units }: { units: { rows: PowerTables["power/units"] }[] }, index, t) => units[index].rows[t],
  },
});

export function readUnits(
  half: Half,
  buses: Table<{ id: string }>,
  units = half.table("units", COLUMNS),
): Unit[] {
  const curves = half.table("curves", CURVES.columns, "unit");
  const startups = half.table("startup_costs", STARTUP_COSTS.columns, "unit");
  checkReferences(units, "bus", buses);
  checkReferences(curves, "unit", units);
  checkReferences(startups, "unit", units);
  checkOrder(units, "p_min", "p_max");
  checkOrder(units, "p_min", "startup_limit");
  checkOrder(units, "p_min", "shutdown_limit");
  checkAgainstContract(
    units,
    units.rows.filter(({ values }) => values.fuel === "gas"),
    half.contractFile,
  );

  const [points, steps] = [byUnit(curves), byUnit(startups)];
  return units.rows.map((row) => {
    const { id, bus, fuel, ...values } = row.values;
    if (fuel === "other" && half.contractFile?.unitKeys.has(id)) {
      row.report(
        "fuel",
        `The contract sells gas to ${quote(id)}, but its fuel is "other".`,
        'Write "gas", or take the unit out of the contract.',
      );
    }
    return {
      id,
      bus,
      fuel,
      minOutput: values.p_min,
      maxOutput: values.p_max,
      curve: curveOf(row, points.get(id) ?? []),
      rampUp: values.ramp_up,
      rampDown: values.ramp_down,
      startupLimit: Math.min(values.startup_limit ?? values.p_min, values.p_max),
      shutdownLimit: Math.min(values.shutdown_limit ?? values.p_min, values.p_max),
      minUp: values.min_up,
      minDown: values.min_down,
      startupCosts: startupCostsOf(row, steps.get(id) ?? []),
      ...(values.shutdown_cost !== undefined && { shutdownCost: values.shutdown_cost }),
      mustRun: values.must_run,
      initial: initialStateOf(row),
    };
  });
}

function byUnit<V extends { unit: string }>({ rows }: Table<V>): Map<string, Row<V>[]> {
  const groups = new Map<string, Row<V>[]>(rows.map(({ values }) => [values.unit, []]));
  for (const row of rows) groups.get(row.values.unit)?.push(row);
  return groups;
}

function initialStateOf(row: Row<Values<typeof COLUMNS>>): UnitState {
  const { initial_hours: hours, initial_output: output } = row.values;
  if (hours === 0)
    row.report("initial_hours", "0 says neither on nor off.", "Write the hours on, or minus the hours off.");
  if (hours < 0) {
    if (output)
      row.report(
        ["initial_output", "initial_hours"],
        `The unit starts off, but with an output of ${output}.`,
        "Write 0, or make initial_hours positive.",
      );
    return { hours, output: 0 };
  }
  return output === undefined ? { hours } : { hours, output };
}

/** A unit carries its output, and how long it has been on or off. These are the states before day 1. */
export function initialStates(power: PowerCase): UnitState[] {
  return power.units.map(({ initial }) => initial);
}

export interface UnitOptions extends GasTerms {
  /** Only units that are on in `committed[unit][t]` may run. */
  committed?: boolean[][];
}

/** Eq. 10 and 12-21 for each unit. Its curve's first tangents are within a relative `curveError`. */
export function addUnits(
  model: Model,
  day: PowerDay,
  { horizon, periods, reserve }: Forecast,
  { limits, gasBill = true, gasPrices, committed }: UnitOptions,
  curveError: number,
): { units: UnitVariables[]; curves: RunningCurve[]; gas: Expression[][] } {
  const { contract } = day.power;
  const curves: RunningCurve[] = [];
  const gas = contract.units.map(() => periods.map((): Expression => 0));
  const units = day.power.units.map((hourly, index) => {
    const { unit, changed } = unitRules(horizon, hourly);
    const before = stateInPeriods(horizon, day.states[index]);
    const coupling = unit.fuel === "gas" ? contract.units.findIndex(({ id }) => id === unit.id) : -1;
    const terms = contract.units[coupling];
    const gasLimits = periods.map((t) =>
      Math.min(terms?.maxGas ?? Infinity, limits?.[coupling]?.[t] ?? Infinity),
    );
    const available = availability(unit, before, gasLimits, { changed, midRun: horizon.elapsed > 0 });
    if (!changed && costsNothingToKeepOn(unit, before)) for (const each of available) each.on ??= true;
    for (const t of periods) if (committed?.[index][t] === false) available[t].on ??= false;

    const fuelPrices = periods.map((t) => {
      if (!terms) return 1;
      return gasBill ? (gasPrices?.[coupling]?.[t] ?? priceAt(terms, horizon.elapsed + t)) : 0;
    });

    const reserveNeedsGas = terms && day.power.reserveNeedsGas;
    const variables = addUnitVariables(
      model,
      { unit, changed, before, available, fuelPrices, reserveNeedsGas },
      reserve,
    );
    addUpDownTimes(model, variables);
    addOutputLimits(model, variables);
    addRamps(model, variables);
    addStartupCosts(model, variables);
    addShutdownCosts(model, variables);
    const own = periods.map((t) => new RunningCurve(model, variables, t, curveError));
    const values = own.map(({ value }) => value);
    curves.push(...own);
    if (terms) gas[coupling] = values;
    model.addCost(sum(values.map((value, t) => times(fuelPrices[t], value))));
    return variables;
  });
  return { units, curves, gas };
}
