import { itemAt } from "../../../lib/case/changes.js";
import { checkEnds, checkOrder } from "../../../lib/case/checks.js";
import { minus, sum, times } from "../../../lib/solver/expression.js";
import { column, ID, name, nonNegative, number, optional, orElse } from "../../../lib/tables/fields.js";
import type { DcLine } from "../case/types.js";
import { OneWay } from "../model/constraints/one-way.js";
import { tidy } from "../model/tidy.js";
import { device } from "./device.js";

const END = column(name, "Two different buses. Flow is measured at `from`, and is positive towards `to`.");

export const dcLines = device({
  table: "dc_lines",
  noun: "DC line",
  optional: true,
  about:
    "A DC line carries the flow that the ENO sets, and may join two islands. See [the model](power-model.md#dc-lines).",
  columns: {
    id: ID,
    from: END,
    to: END,
    flow_min: column(orElse(number(), 0), "Least flow. Below 0, the line may run backwards.", "MW"),
    flow_max: column(number(), "Greatest flow.", "MW"),
    loss_fraction: column(
      optional(orElse(number({ min: 0, below: 1 }), 0)),
      "The share of what is sent, in either direction, that is lost. Below 1.",
    ),
    loss_fixed: column(optional(orElse(nonNegative, 0)), "Drawn at `to`, whatever the flow.", "MW"),
    cost: column(optional(orElse(number(), 0)), "For each MWh of flow, in either direction.", "$/MWh"),
  },
  changes: {
    columns: { flow_min: "higher", flow_max: "lower", loss_fraction: "higher", cost: "higher" },
    outage: {
      fields: { out: true, minFlow: 0, maxFlow: 0, fixedLoss: 0 },
      means: "It carries and loses nothing.",
    },
  },
  read(table, { tables }): DcLine[] {
    checkEnds(table, tables.buses);
    checkOrder(table, "flow_min", "flow_max");
    return table.rows.map(({ values: { flow_min, flow_max, loss_fraction, loss_fixed, ...line } }) => ({
      ...line,
      minFlow: flow_min,
      maxFlow: flow_max,
      lossFraction: loss_fraction,
      fixedLoss: loss_fixed,
    }));
  },
  results: {
    about: "`flow` is MW out of `from`, and `flow − loss` is MW into `to`.",
    columns: ["flow", "loss"],
  },
  /** `flow = forward − backward`, and `to` gets `kept · forward − backward / kept − loss_fixed`. */
  add({ model, forecast: { periods, horizon } }, line) {
    const inForce = periods.map((t) => itemAt(line, horizon.elapsed + t));
    const maxForward = inForce.map(({ maxFlow }) => Math.max(0, maxFlow));
    const maxBackward = inForce.map(({ minFlow }) => Math.max(0, -minFlow));
    const forward = inForce.map((now, t) =>
      model.variable({ min: Math.max(0, now.minFlow), max: maxForward[t] }),
    );
    const backward = inForce.map((now, t) =>
      model.variable({ min: Math.max(0, -now.maxFlow), max: maxBackward[t] }),
    );
    const injection = periods.map((t) => minus(backward[t], forward[t]));
    const delivery = inForce.map(({ lossFraction, fixedLoss }, t) => {
      const kept = 1 - lossFraction;
      return sum(times(kept, forward[t]), times(-1 / kept, backward[t]), -fixedLoss);
    });
    // With no loss and no cost, opposite flows simply cancel.
    const needsRule = inForce.some(
      (now) => now.minFlow < 0 && now.maxFlow > 0 && (now.lossFraction > 0 || now.cost !== 0),
    );
    return {
      injection,
      delivery,
      cost: inForce.map(({ cost }, t) => times(cost, sum(forward[t], backward[t]))),
      oneWay: needsRule ? new OneWay(model, { forward, backward, maxForward, maxBackward }) : undefined,
      cells(solution, t) {
        const flow = -solution.value(injection[t]);
        const size = tidy(Math.abs(flow));
        return { flow: Math.sign(flow) * size + 0, loss: tidy(flow - solution.value(delivery[t])) };
      },
    };
  },
});
