import { itemAt } from "../../lib/case/changes.js";
import { range } from "../../lib/numbers.js";
import { OPTIONAL_COLUMNS } from "../../lib/results/columns.js";
import { type CellsOf, TABLE_COLUMNS, type TableName } from "../../lib/results/tables.js";
import type { DayTables } from "../../lib/run/result.js";
import type { Audit } from "./audit.js";

const FLAGS = ["on", "tripped", "open"];

/** A result's row, beside the part of the case that it describes and an audit at its place. */
export type Row<Name extends TableName, Part> = CellsOf<Name> & { part: Part; audit: Audit };

/** Lines one day's tables up with the case: one row of finite numbers for each part in each period. */
export class DayRows {
  /** False once a row is missing, repeated, unknown or not made of numbers. */
  sound = true;

  constructor(
    private readonly audit: Audit,
    private readonly tables: DayTables,
    private readonly periods: number,
    /** How many periods of the run come before the day. */
    private readonly elapsed = 0,
    /** Of a dated day. Only rows that were read from files state theirs. */
    private readonly times: string[] = [],
  ) {}

  /** `rows[t][i]` describes `parts[i]`, with the changes and the price in force. A table with no ids has one part, with no id. */
  read<Name extends TableName, Part extends { id?: string }>(name: Name, parts: Part[]): Row<Name, Part>[][] {
    const columns = TABLE_COLUMNS[name].filter((column) => column !== "id");
    const placeOf = new Map(parts.map(({ id }, i) => [id, i]));
    const rows = range(this.periods).map((): Row<Name, Part>[] => []);
    for (const row of this.tables[name] ?? []) {
      const audit = this.audit.at({ period: row.period, id: row.id });
      const i = placeOf.get(row.id);
      const period = rows[row.period - 1];
      if (i === undefined || period === undefined) {
        this.refuse(audit, `${name}.csv has a row for an id or a period that the case does not have.`);
      } else if (period[i] !== undefined) {
        this.refuse(audit, `${name}.csv has this row twice.`);
      } else {
        const time = this.times[row.period - 1];
        if (row.time !== undefined)
          audit.require(
            "rows",
            row.time === time,
            () => `In ${name}.csv, time is ${row.time}, and should be ${time ?? "absent"}.`,
          );
        for (const column of columns) this.checkCell(audit, name, column, row[column]);
        for (const column of OPTIONAL_COLUMNS[name]) {
          if (row[column] !== undefined) this.checkCell(audit, name, column, row[column]);
        }
        const part = itemAt(parts[i], this.elapsed + row.period - 1);
        period[i] = { ...row, part, audit } as unknown as Row<Name, Part>;
      }
    }
    for (const [t, period] of rows.entries()) {
      for (const { id } of parts.filter((_, i) => period[i] === undefined)) {
        this.refuse(this.audit.at({ period: t + 1, id }), `${name}.csv lacks this row.`);
      }
    }
    return rows;
  }

  /** For a row whose part needs the table's optional columns. */
  requireOptionalCells<Name extends TableName>(name: Name, row: Row<Name, unknown>): void {
    for (const column of OPTIONAL_COLUMNS[name].filter((column) => Reflect.get(row, column) === undefined)) {
      this.checkCell(row.audit, name, column, undefined);
    }
  }

  private checkCell(audit: Audit, name: TableName, column: string, value: unknown): void {
    const isFlag = FLAGS.includes(column);
    if (isFlag ? value === 0 || value === 1 : Number.isFinite(value)) return;
    const wanted = isFlag ? "0 or 1" : "a finite number";
    this.refuse(audit, `In ${name}.csv, ${column} is ${value ?? "empty"}, and should be ${wanted}.`);
  }

  private refuse(audit: Audit, message: string): void {
    audit.require("rows", false, () => message);
    this.sound = false;
  }
}
