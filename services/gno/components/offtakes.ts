import { checkAgainstContract, checkReferences } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import { type Expression, times } from "../../../lib/solver/expression.js";
import { column, name, nonNegative, orElse } from "../../../lib/tables/fields.js";
import { gasCouplings } from "../case/couplings.js";
import type { GasCase, Offtake } from "../case/types.js";
import type { Frame } from "../model/network/frame.js";

export const offtakes = component({
  table: "offtakes",
  columns: {
    id: column(name, "A unit of the contract. Each has one row."),
    node: column(name, "Where it draws."),
    credit_rank: column(
      orElse(nonNegative, 0.5),
      "Its rank before day 1. Scarce gas goes to the highest price times rank.",
    ),
  },
  changes: { outage: { fields: { out: true }, means: "Its unit gets no gas." } },
  read(table, { tables, half }): Offtake[] {
    checkReferences(table, "node", tables.nodes);
    checkAgainstContract(table, table.rows, half.contractFile);
    return table.rows.map(({ values: { id, node, credit_rank } }) => ({ id, node, creditRank: credit_rank }));
  },
  results: {
    about: "`limit` is the GNO's last offer or grant. A method with no limits repeats `delivered`.",
    columns: ["limit", "delivered"],
    cells: ({ offered, delivered }: { offered: number[]; delivered: number[] }, index) => ({
      limit: offered[index],
      delivered: delivered[index],
    }),
  },
});

/** An offtake carries its credit rank from day to day. These are the ranks before day 1. */
export function initialRanks(gas: GasCase): number[] {
  return gas.offtakes.map(({ creditRank }) => creditRank);
}

/** The gas of the units and then of the injections, given in the case's units. */
export function addOfftakes({ model, period, inject, limits }: Frame, unitGas: readonly Expression[]): void {
  for (const [unit, { id, node, direction, out }] of gasCouplings(period.gas).entries()) {
    inject(node, times(-direction / period.flowScale, unitGas[unit]));
    if (!out) continue;
    const on = model.atMost(times(1 / period.flowScale, unitGas[unit]), 0);
    limits.push({ on, upper: `${direction > 0 ? "offtake" : "injection"} ${id} is out` });
  }
}
