/** The names of what a scenario can change. docs/studies.md lists them. */
import type { Side } from "../../lib/case/types.js";
import { InputError } from "../../lib/errors.js";
import { type Field, number } from "../../lib/tables/fields.js";
import { looseName } from "../../lib/tables/names.js";
import { decimalMarkOf } from "../../lib/tables/numerals.js";

export const EVERY_ROW = "*";

export interface Rows {
  side: Side;
  table: string;
  id: string;
}

export type Input =
  | ({ kind: "cell"; scale: boolean; column: string } & Rows)
  | { kind: "setting"; scale: boolean; file: Side | "contract"; path: string[] }
  | { kind: "term"; scale: boolean; list: string; id: string; key: string }
  | ({ kind: "forecast" } & Rows)
  | { kind: "firstDay" }
  | { kind: "outages" };

/** Each input's name with its value. */
export type Changes = [input: string, value: string][];

export const INPUT_FORMS =
  "Write SIDE.TABLE.ID.COLUMN, SIDE.settings.KEY, contract.KEY or contract.units.ID.KEY, where SIDE is gas or power.";

const sideOf = (text: string): Side => (text.toLowerCase() === "gas" ? "gas" : "power");

/** Reads `SIDE.TABLE.ID`. An id may hold dots. */
export function parseRows(name: string): Rows | undefined {
  const [, side, table, id] = /^(gas|power)\.(\w+)\.(.+)$/i.exec(name) ?? [];
  return side ? { side: sideOf(side), table: table.toLowerCase(), id: id.normalize("NFC") } : undefined;
}

export function parseInput(name: string): Input | undefined {
  const kind = (["firstDay", "outages"] as const).find((each) => looseName(each) === looseName(name));
  if (kind) return { kind };
  const [, prefix = "", rest] = /^(?:(scale|forecast)\.)?(.*)$/is.exec(name) ?? [];
  if (prefix.toLowerCase() === "forecast") {
    const rows = parseRows(rest);
    return rows && { kind: "forecast", ...rows };
  }
  const scale = prefix !== "";
  const [, list, id, key] = /^contract\.(units|injections)\.(.+)\.([^.]+)$/i.exec(rest) ?? [];
  if (list) return { kind: "term", scale, list: list.toLowerCase(), id: id.normalize("NFC"), key };
  const [, term] = /^contract\.([^.]+)$/i.exec(rest) ?? [];
  if (term) return { kind: "setting", scale, file: "contract", path: [term] };
  const [, side, path] = /^(gas|power)\.settings\.(.+)$/i.exec(rest) ?? [];
  if (side) return { kind: "setting", scale, file: sideOf(side), path: path.split(".") };
  const [, row = "", column] = /^(.+)\.([^.]+)$/.exec(rest) ?? [];
  const rows = parseRows(row);
  return rows && { kind: "cell", scale, column, ...rows };
}

/** Refuses a change. Its caller knows where the change was written. */
export function refuseChange(cause: string, fix: string): never {
  throw new InputError([{ file: "scenario", cause, fix }]);
}

export function readValue<T>(field: Field<T>, text: string): T {
  return field.read(text, refuseChange, decimalMarkOf([text], ","));
}

/** Fifteen digits drop the noise of binary fractions, so that 1.1 times 100 is 110. */
export function product(value: number, factor: number): string {
  return String(Number((value * factor).toPrecision(15)));
}

/** Multiplies the values that are numbers. An empty one, or `inf`, stays. */
export class Scaling {
  readonly #factor: number;
  #used = false;

  constructor(factor: string) {
    this.#factor = readValue(number({ min: 0 }), factor);
  }

  of(text: string): string {
    const value = number().read(text, () => {}, decimalMarkOf([text], ","));
    if (Number.isNaN(value)) return text;
    this.#used = true;
    return product(value, this.#factor);
  }

  demandUsed(): void {
    if (!this.#used) refuseChange("The case has no number here to scale.", "Set a value in its place.");
  }
}
