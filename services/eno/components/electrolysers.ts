import { itemAt, priceAt } from "../../../lib/case/changes.js";
import { checkAgainstContract, checkReferences } from "../../../lib/case/checks.js";
import { couplingsOf } from "../../../lib/case/couplings.js";
import { clamp } from "../../../lib/numbers.js";
import { sum, times } from "../../../lib/solver/expression.js";
import { column, name, nonNegative, number } from "../../../lib/tables/fields.js";
import type { Electrolyser } from "../case/types.js";
import { tidy } from "../model/tidy.js";
import { device } from "./device.js";

export const electrolysers = device({
  table: "electrolysers",
  noun: "electrolyser",
  optional: true,
  about: "An electrolyser turns power into gas, which the GNO takes in and pays for.",
  columns: {
    id: column(name, "An injection of the contract. Each has one row."),
    bus: column(name, "Where it draws."),
    p_max: column(nonNegative, "Greatest consumption.", "MW"),
    gas_per_mwh: column(number({ above: 0 }), "The gas that it makes. Above 0.", "gas/MWh"),
  },
  changes: {
    columns: { p_max: "lower", gas_per_mwh: "lower" },
    outage: { fields: { maxConsumption: 0 }, means: "It draws and makes nothing." },
  },
  read(table, { tables, half }): Electrolyser[] {
    checkReferences(table, "bus", tables.buses);
    checkAgainstContract(table, table.rows, half.contractFile, "injection");
    return table.rows.map(({ values: { id, bus, p_max, gas_per_mwh } }) => ({
      id,
      bus,
      maxConsumption: p_max,
      gasPerMwh: gas_per_mwh,
    }));
  },
  results: { columns: ["consumption", "gas"] },
  /** `gas = gas_per_mwh · consumption`, within `p_max`, the contract's `maxGas` and the GNO's limit. */
  add({ model, forecast: { periods, horizon }, contract, gasTerms }, electrolyser, index) {
    const { limits, gasBill = true, gasPrices } = gasTerms;
    const row = contract.units.length + index;
    const terms = couplingsOf(contract)[row];
    const { maxGas } = terms;
    const inForce = periods.map((t) => itemAt(electrolyser, horizon.elapsed + t));
    const prices = periods.map((t) => gasPrices?.[row][t] ?? -priceAt(terms, horizon.elapsed + t));
    const most = inForce.map(({ maxConsumption, gasPerMwh }, t) =>
      Math.min(maxConsumption, Math.min(maxGas, limits?.[row][t] ?? Infinity) / gasPerMwh),
    );
    const consumption = most.map((max) => model.variable({ max }));
    const gas = consumption.map((power, t) => times(inForce[t].gasPerMwh, power));
    if (gasBill) model.addCost(sum(periods.map((t) => times(prices[t], gas[t]))));
    return {
      injection: consumption.map((power) => times(-1, power)),
      gas,
      cells(solution, t) {
        const power = clamp(tidy(solution.value(consumption[t])), 0, most[t]);
        return {
          consumption: power,
          gas: Math.min(inForce[t].gasPerMwh * power, limits?.[row][t] ?? maxGas),
        };
      },
    };
  },
});
