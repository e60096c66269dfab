import { refuse } from "../../../lib/errors.js";
import { quote } from "../../../lib/tables/names.js";
import type { Place } from "../../../lib/tables/problems.js";
import type { Field, Script, Value } from "./script.js";

/** A row of a MATLAB table, by column name. */
export class Entry {
  private readonly asked = new Set<string>();
  /** Columns that the file has, but that cannot be matched to this row. Asking for one refuses the file. */
  unmatched?: { columns: Set<string>; refuse(column: string): never };

  constructor(
    readonly at: Place,
    readonly values: Map<string, Value>,
  ) {}

  has(column: string): boolean {
    if (this.unmatched?.columns.has(column)) this.unmatched.refuse(column);
    return this.values.has(column);
  }

  get(column: string): Value | undefined {
    this.asked.add(column);
    return this.has(column) ? this.values.get(column) : undefined;
  }

  unread(): string[] {
    return [...this.values.keys()].filter((column) => !this.asked.has(column));
  }

  /** A number that may be `Inf`. */
  limit(column: string, fallback?: number): number {
    const value = this.get(column) ?? fallback;
    if (value === undefined) this.refuse(column, "This value is missing.", "Add it.");
    if (typeof value === "string" || Number.isNaN(value)) {
      this.refuse(column, `${quote(String(value))} is not a number.`, "Write a number.");
    }
    return value;
  }

  number(column: string, fallback?: number): number {
    const value = this.limit(column, fallback);
    if (!Number.isFinite(value)) this.refuse(column, "This value cannot be infinite.", "Write a number.");
    return value;
  }

  positive(column: string, fallback?: number): number {
    const value = this.number(column, fallback);
    if (value <= 0) this.refuse(column, `${value} is not above 0.`, "Write a positive number.");
    return value;
  }

  oneOf(column: string, codes: number[], fallback?: number): number {
    const value = this.number(column, fallback);
    if (!codes.includes(value)) {
      this.refuse(column, `The format has no code ${value} here.`, `Use one of ${codes.join(", ")}.`);
    }
    return value;
  }

  id(column: string): string {
    const value = this.get(column);
    return typeof value === "string" ? value : String(this.number(column));
  }

  refuse(column: string, cause: string, fix: string): never {
    return refuse({ ...this.at, column }, cause, fix);
  }
}

/** The fields of the struct that a file returns. It remembers which were read, so the rest can be listed. */
export class Struct {
  readonly file: string;
  private readonly unread: Set<string>;

  constructor(
    private readonly script: Script,
    private readonly prefix: string,
  ) {
    this.file = script.file;
    this.unread = new Set([...script.fields].filter(([, field]) => !field.working).map(([name]) => name));
  }

  field(name: string): Field | undefined {
    this.unread.delete(this.prefix + name);
    return this.script.fields.get(this.prefix + name);
  }

  require(...names: string[]): void {
    for (const name of names.filter((name) => !this.field(name))) {
      refuse(
        { file: this.file },
        `There is no ${this.prefix}${name}.`,
        "Add it, or check that the file is complete.",
      );
    }
  }

  /** A single value, as an entry whose one column is `name`. */
  scalar(name: string): Entry {
    const field = this.field(name);
    const values = field?.rows.flatMap((row) => row.values) ?? [];
    const entry = new Entry(
      { file: this.file, row: field?.line },
      new Map(values.map((value) => [name, value])),
    );
    if (values.length > 1) entry.refuse(name, "This must be a single value.", "Remove the others.");
    return entry;
  }

  /** A missing table has no rows. A short or long row would shift values into other columns, so it is refused. */
  table(name: string, columns: string[]): Entry[] {
    const rows = this.field(name)?.rows ?? [];
    return rows.map(({ line, values }) => {
      const at = { file: this.file, row: line };
      if (values.length !== rows[0].values.length) {
        refuse(
          at,
          `This row has ${values.length} values, and the first row of ${this.prefix}${name} has ${rows[0].values.length}.`,
          "Give every row the same columns.",
        );
      }
      return new Entry(at, new Map(values.slice(0, columns.length).map((value, i) => [columns[i], value])));
    });
  }

  /** The names of the fields that hold something and were never asked for. */
  leftOver(): string[] {
    return [...this.unread].filter((name) => this.script.fields.get(name)?.rows.length);
  }
}
