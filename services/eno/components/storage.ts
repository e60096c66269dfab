import { itemAt } from "../../../lib/case/changes.js";
import { checkOrder, checkReferences } from "../../../lib/case/checks.js";
import { clamp, total } from "../../../lib/numbers.js";
import { missedFinalLevel } from "../../../lib/results/final-level.js";
import { type Expression, minus, sum, times } from "../../../lib/solver/expression.js";
import type { Solution } from "../../../lib/solver/solution.js";
import {
  column,
  ID,
  limit,
  name,
  nonNegative,
  number,
  optional,
  orElse,
  profileName,
} from "../../../lib/tables/fields.js";
import { profileAt } from "../../../lib/time/horizon.js";
import type { Store } from "../case/types.js";
import { type StoreVariables, storeOneWay } from "../model/constraints/one-way.js";
import { tidy } from "../model/tidy.js";
import { type DeviceFrame, device } from "./device.js";

const EFFICIENCY = optional(orElse(number({ above: 0, max: 1 }), 1));

/** MWh. A level that is less short than this meets `final`. */
const ROUNDING = 1e-5;

export const storage = device({
  table: "storage",
  noun: "store",
  about: "Batteries, pumped hydro and reservoirs. See [the model](power-model.md#storage).",
  optional: true,
  columns: {
    id: ID,
    bus: column(name, "Where it is connected."),
    capacity: column(nonNegative, "The most that it holds.", "MWh"),
    initial: column(nonNegative, "Its level before day 1.", "MWh"),
    final: column(
      optional(orElse(nonNegative, undefined, "`initial`")),
      "Its least level when a horizon ends.",
      "MWh",
    ),
    charge_max: column(
      optional(limit),
      "The most that it draws from the bus. Write 0 for a reservoir with no pump.",
      "MW",
    ),
    discharge_max: column(optional(limit), "The most that it gives to the bus.", "MW"),
    charge_efficiency: column(EFFICIENCY, "The share of what it draws that is stored. Above 0, up to 1."),
    discharge_efficiency: column(EFFICIENCY, "The share of what it releases that reaches the bus."),
    inflow: column(
      optional(orElse(nonNegative, undefined, "0")),
      "What flows in by itself, as stored energy. Multiplied by the profile.",
      "MWh/h",
    ),
    profile: column(optional(profileName), "A column of `power/profiles.csv`."),
    cost: column(optional(orElse(nonNegative, 0)), "For each MWh that it gives to the bus.", "$/MWh"),
  },
  changes: {
    columns: { charge_max: "lower", discharge_max: "lower", inflow: "lower", cost: "higher" },
    outage: {
      fields: { maxCharge: 0, maxDischarge: 0 },
      means: "It keeps its energy, and still takes its inflow.",
    },
  },
  read(table, { tables, profiles }): Store[] {
    checkReferences(table, "bus", tables.buses);
    checkOrder(table, "initial", "capacity");
    checkOrder(table, "final", "capacity");
    return table.rows.map((row) => {
      const { id, bus, capacity, initial, final, inflow, cost, ...values } = row.values;
      if (inflow === undefined && values.profile !== "")
        row.report(
          ["profile", "inflow"],
          "The profile multiplies the inflow, but there is none.",
          "Fill in the inflow, or leave the profile empty.",
        );
      return {
        id,
        bus,
        capacity,
        initial,
        final: final ?? initial,
        maxCharge: values.charge_max,
        maxDischarge: values.discharge_max,
        chargeEfficiency: values.charge_efficiency,
        dischargeEfficiency: values.discharge_efficiency,
        inflow: inflow ?? 0,
        profile: profiles.nonNegative(row, "profile"),
        cost,
      };
    });
  },
  results: {
    about:
      "`charge` and `discharge` are MW at the bus, and `level` is MWh at the period's end. `spill` is the inflow that is not kept, for stores that have one.",
    columns: ["charge", "discharge", "level"],
    optionalColumns: ["spill"],
    carries: "level",
  },
  add(frame, store) {
    const variables = addStore(frame, store);
    const { charge, discharge } = variables;
    const known = new WeakMap<Solution, ReturnType<typeof readStore>>();
    const rowsOf = (solution: Solution) => {
      const rows = known.get(solution) ?? readStore(variables, solution);
      known.set(solution, rows);
      return rows;
    };
    return {
      injection: discharge.map((given, t) => minus(given, charge[t])),
      cost: discharge.map((given, t) => times(itemAt(store, frame.forecast.horizon.elapsed + t).cost, given)),
      oneWay: storeOneWay(frame.model, variables),
      finalShortfall: addFinalLevel(frame, variables),
      cells: (solution, t) => rowsOf(solution)[t],
      notes(solution) {
        const { level } = rowsOf(solution)[charge.length - 1];
        return level < store.final - ROUNDING ? [missedFinalLevel(store.id, level, store.final)] : [];
      },
    };
  },
});

/** `level_t = level_(t−1) + h · (inflow − spill + charge_efficiency · charge − discharge / discharge_efficiency)`. */
function addStore({ model, forecast: { horizon }, before }: DeviceFrame, store: Store): StoreVariables {
  const { periods, periodHours: hours } = horizon;
  const { capacity, chargeEfficiency, dischargeEfficiency } = store;
  const start = before.get(store.id) ?? store.initial;
  const inForce = periods.map((t) => itemAt(store, horizon.elapsed + t));
  const inflow = periods.map((t) => inForce[t].inflow * profileAt(horizon, store.profile, t));
  // No period can do more than fill or empty the store, so these are finite even where the case sets no limit.
  const maxCharge = inForce.map((now) => Math.min(now.maxCharge, capacity / hours / chargeEfficiency));
  const maxDischarge = inflow.map((rate, t) =>
    Math.min(inForce[t].maxDischarge, (capacity / hours + rate) * dischargeEfficiency),
  );
  const charge = maxCharge.map((max) => model.variable({ max }));
  const discharge = maxDischarge.map((max) => model.variable({ max }));
  const level = periods.map(() => model.variable({ max: capacity }));
  const gain = periods.map((t) =>
    minus(times(hours * chargeEfficiency, charge[t]), times(hours / dischargeEfficiency, discharge[t])),
  );
  for (const t of periods) {
    const inflowKept = minus(level[t], sum(level[t - 1] ?? start, gain[t]));
    model.between(0, inflowKept, hours * inflow[t]);
  }
  return { store, hours, start, inflow, maxCharge, maxDischarge, charge, discharge, level, gain };
}

/** Asks for `final`, or for the level that charging flat out gives if that is less. Returns the shortfall from it. */
function addFinalLevel({ model }: DeviceFrame, variables: StoreVariables): Expression {
  const { store, hours, start, inflow, maxCharge, level } = variables;
  const highest =
    start + hours * total(inflow.map((rate, t) => rate + store.chargeEfficiency * maxCharge[t]));
  const shortfall = model.variable();
  model.atLeast(sum(level[level.length - 1], shortfall), Math.min(store.final, highest));
  return shortfall;
}

/**
 * The model sets no value on energy beyond `final`, so it may spill for no reason. These rows have the same charge
 * and discharge, and spill only what does not fit, or would leave no room for later charging.
 */
function readStore(variables: StoreVariables, solution: Solution) {
  const { store, hours, start, inflow, charge, discharge } = variables;
  const gain = variables.gain.map((energy) => solution.value(energy));
  const ceiling = gain.map(() => store.capacity);
  for (let t = gain.length - 1; t > 0; t--) ceiling[t - 1] = Math.min(store.capacity, ceiling[t] - gain[t]);
  let level = start;
  return inflow.map((rate, t) => {
    const unspilt = level + gain[t] + hours * rate;
    level = tidy(Math.min(unspilt, ceiling[t]));
    return {
      charge: tidy(solution.value(charge[t])),
      discharge: tidy(solution.value(discharge[t])),
      level,
      ...((store.inflow > 0 || rate > 0) && { spill: tidy(clamp((unspilt - level) / hours, 0, rate)) }),
    };
  });
}
