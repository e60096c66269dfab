import { itemAt } from "../../../lib/case/changes.js";
import { checkOrder, checkReferences } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import { type Expression, minus, sum, times } from "../../../lib/solver/expression.js";
import { column, ID, limit, name, nonNegative, optional, orElse } from "../../../lib/tables/fields.js";
import type { GasStore } from "../case/types.js";
import type { HorizonFrame, Meter, Stock } from "../model/network/frame.js";

export const storage = component({
  table: "storage",
  noun: "store",
  optional: true,
  about: "A gas store, such as a cavern or a tank. Pressure does not limit what it takes or gives.",
  columns: {
    id: ID,
    node: column(name, "Where it is connected."),
    capacity: column(nonNegative, "The most that it holds.", "gas"),
    initial: column(nonNegative, "Its level before day 1.", "gas"),
    final: column(
      optional(orElse(nonNegative, undefined, "`initial`")),
      "Its least level when a horizon ends.",
      "gas",
    ),
    injection_max: column(optional(limit), "The fastest that it fills.", "gas/h"),
    withdrawal_max: column(optional(limit), "The fastest that it empties.", "gas/h"),
    cost: column(
      optional(orElse(nonNegative, 0)),
      "Cost of the gas withdrawn, which counts with the wells'.",
      "$/gas",
    ),
  },
  changes: {
    columns: { injection_max: "lower", withdrawal_max: "lower", cost: "higher" },
    outage: { fields: { maxInjection: 0, maxWithdrawal: 0 }, means: "It keeps its gas." },
  },
  read(table, { tables }): GasStore[] {
    checkReferences(table, "node", tables.nodes);
    checkOrder(table, "initial", "capacity");
    checkOrder(table, "final", "capacity");
    return table.rows.map(({ values: { final, injection_max, withdrawal_max, ...store } }) => ({
      ...store,
      final: final ?? store.initial,
      maxInjection: injection_max,
      maxWithdrawal: withdrawal_max,
    }));
  },
  results: {
    about: "`withdrawal` is negative while the store fills, and `level` is at the period's end.",
    columns: ["withdrawal", "level"],
    carries: "level",
    cells({ flow, stores = [] }: Meter & { stores?: Stock[] }, index) {
      const { gain, level, periodHours } = stores[index];
      return { withdrawal: 0 - flow(gain), level: Math.max(0, flow(level)) * periodHours };
    },
  },
});

/** `level_t = level_(t−1) − h · withdrawal`. Each period's `cost` is in money per hour. */
export function addStore(frame: HorizonFrame, store: GasStore): (Stock & { cost: Expression })[] {
  const { model, horizon, flowScale, amountScale, inject, carried, limits } = frame;
  const { id, node, capacity } = store;
  const levels = horizon.periods.map(() => model.variable({ max: capacity / amountScale }));
  const start = (carried("storage", id) ?? store.initial) / amountScale;
  frame.endWith(`store ${id}`, levels[levels.length - 1], store.final);
  return levels.map((level, t) => {
    const { maxInjection, maxWithdrawal, cost } = itemAt(store, horizon.elapsed + t);
    const injected = model.variable({ max: maxInjection / flowScale });
    const withdrawn = model.variable({ max: maxWithdrawal / flowScale });
    const gain = minus(injected, withdrawn);
    model.equal(level, sum(levels[t - 1] ?? start, gain));
    inject(node, t, times(-1, gain));
    limits.push(
      { on: level, lower: `store ${id} is empty`, upper: `store ${id} capacity ${capacity}` },
      { on: injected, upper: `store ${id} injection_max ${maxInjection}` },
      { on: withdrawn, upper: `store ${id} withdrawal_max ${maxWithdrawal}` },
    );
    return { level, gain, periodHours: horizon.periodHours, cost: times(cost * flowScale, withdrawn) };
  });
}
