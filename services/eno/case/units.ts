import { checkAgainstContract, checkOrder, checkReferences } from "../../../lib/case/checks.js";
import type { Half } from "../../../lib/case/half.js";
import { quote } from "../../../lib/tables/names.js";
import type { Row, Table } from "../../../lib/tables/table.js";
import { POWER_COLUMNS } from "./columns.js";
import { curveOf, type RowOf, startupCostsOf } from "./curves.js";
import type { Unit, UnitState } from "./types.js";

export function readUnits(half: Half, buses: Table<{ id: string }>): Unit[] {
  const units = half.table("units", POWER_COLUMNS.units);
  const curves = half.table("curves", POWER_COLUMNS.curves, "unit");
  const startups = half.table("startup_costs", POWER_COLUMNS.startup_costs, "unit");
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

function initialStateOf(row: RowOf<"units">): UnitState {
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
