import { basename } from "node:path";
import { quote, suggest } from "../tables/names.js";
import type { Row, Table } from "../tables/table.js";
import type { ContractFile } from "./contract.js";
import type { Setting } from "./setting.js";

type Identified = Table<{ id: string }>;

export function checkUniqueIds({ rows }: Table<{ id: unknown }>): void {
  const lines = new Map<unknown, number>();
  for (const row of rows) {
    const { id } = row.values;
    if (lines.has(id))
      row.report(
        "id",
        `The id ${quote(String(id))} is already used in row ${lines.get(id)}.`,
        "Give each row its own id.",
      );
    else if (id !== "") lines.set(id, row.line);
  }
}

export function checkHasRows({ file, rows, broken, problems }: Identified, noun: string): void {
  if (rows.length === 0 && !broken)
    problems.add({ file }, "The table is missing or has no rows.", `List at least one ${noun}.`);
}

/** Each id in `column` is a row of `target`. Where `1.0` is not but `1` is, a spreadsheet has respelt it. */
export function checkReferences<Column extends string>(
  table: Table<Record<NoInfer<Column>, string>>,
  column: Column,
  target: Identified,
): void {
  if (target.broken) return;
  const ids = new Set(target.rows.map(({ values }) => values.id));
  const name = basename(target.file);
  for (const row of table.rows) {
    const id = row.values[column];
    if (id === "" || ids.has(id)) continue;
    const plain = /^\d+(\.\d+e\+?\d+|\.0+|e\+?\d+)$/i.test(id) ? String(Number(id)) : id;
    if (ids.has(plain)) row.values[column] = plain;
    else
      row.report(column, `${name} has no id ${quote(id)}.`, () =>
        suggest(id, ids, "Add it there, or use one of its ids."),
      );
  }
}

/** A link joins two different rows of `target`. */
export function checkEnds(table: Table<{ from: string; to: string }>, target: Identified): void {
  checkReferences(table, "from", target);
  checkReferences(table, "to", target);
  for (const row of table.rows) {
    const { from, to } = row.values;
    if (from !== "" && from === to)
      row.report(["to", "from"], `Both ends are ${quote(to)}.`, "Change one end, or remove the row.");
  }
}

export function checkOrder<Column extends string>(
  table: Table<Record<NoInfer<Column>, number | undefined>>,
  low: Column,
  high: Column,
): void {
  for (const row of table.rows) {
    const [least, most] = [row.values[low] ?? NaN, row.values[high] ?? NaN];
    if (least > most)
      row.report(
        [low, high],
        `${low} (${least}) is above ${high} (${most}).`,
        `Lower ${low} or raise ${high}.`,
      );
  }
}

/** The `coupled` rows of `table` are the contract's units, or its injections: no more, and no fewer. */
export function checkAgainstContract(
  table: Identified,
  coupled: Row<{ id: string }>[],
  contract: ContractFile | undefined,
  kind: "unit" | "injection" = "unit",
): void {
  if (!contract || table.broken) return;
  const listed: Map<string, { id: Setting }> =
    (kind === "unit" ? contract.unitKeys : contract.injectionKeys) ?? new Map();
  for (const row of coupled) {
    const { id } = row.values;
    if (id === "" || listed.has(id)) continue;
    row.report("id", `The contract has no ${kind} ${quote(id)}.`, () =>
      suggest(id, listed.keys(), `Add it to ${contract.file}, or change this row.`),
    );
  }
  const ids = new Set(table.rows.map(({ values }) => values.id));
  for (const [id, keys] of listed) {
    if (!ids.has(id))
      keys.id.report(
        `The ${kind} ${quote(id)} has no row in ${table.file}.`,
        `Add one there, or take the ${kind} out of the contract.`,
      );
  }
}
