import { writeFileSync } from "node:fs";
import type { RunResult } from "../../lib/run/result.js";
import { Model } from "../../lib/solver/model.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import type { UnitState } from "../../services/eno/case/types.js";
import { effortFor } from "../../services/eno/model/effort.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { hoursAfter } from "../../services/eno/model/unit-state.js";

/** One day's commitment as plain arrays, with the gap to solve it to. */
export type ExportedDay = Pick<Model, "columns" | "rows" | "matrix"> & {
  costs: number[];
  offset: number;
  gap: number;
};

/** JSON has no infinity, and HiGHS takes this for one. */
const INFINITE = 1e30;

/**
 * Writes the commitment that the ENO faced on each day of a result, with the whole network in the model. Its
 * gas is the limits of `co`, or what any other method settled on.
 */
export function exportDays(file: string, caseFolder: string, result: RunResult, gap?: number): void {
  const { settings } = result.summary;
  const power = readPowerCase(caseFolder, settings.powerVariant);
  let states = power.units.map(({ initial }) => initial);
  const days = result.tables.map((tables, index): ExportedDay => {
    const rowsOf = (table: string, unit: string) => tables[table]?.filter(({ id }) => id === unit) ?? [];
    const limits = power.contract.units.map(({ id }) =>
      rowsOf("gas/offtakes", id).map((row) => Number(settings.method === "co" ? row.limit : row.delivered)),
    );
    const day = { power, day: index + 1, states, settings };
    const { model } = addPowerProblem(new Model(), day, {
      limits,
      angles: true,
      curveError: effortFor(day).gap / 2,
    });
    states = power.units.map(({ id }, unit) =>
      rowsOf("power/units", id).reduce<UnitState>(
        ({ hours }, { on, output }) => ({ hours: hoursAfter(hours, on === 1), output: Number(output) }),
        states[unit],
      ),
    );
    const { columns, rows, matrix } = model;
    const { costs, offset } = model.costVector();
    return { columns, rows, matrix, costs: [...costs], offset, gap: gap ?? effortFor(day).gap };
  });
  const finite = (_: string, value: unknown) =>
    value === Infinity || value === -Infinity ? Math.sign(value) * INFINITE : value;
  writeFileSync(file, JSON.stringify(days, finite));
}
