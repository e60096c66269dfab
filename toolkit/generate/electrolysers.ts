import type { Injection } from "../../lib/case/types.js";
import { range, total } from "../../lib/numbers.js";
import { GAS_PRICE } from "./fleet.js";
import type { Random } from "./random.js";

/** Tonnes of methane from a MWh, at an efficiency of about 60%. */
const GAS_PER_MWH = 0.043;

/**
 * Adds electrolysers to a case's tables, and returns their terms. Each stands beside a new wind farm, at a new bus
 * whose one line carries a third of the farm's capacity, so that the rest would be curtailed.
 */
export function addElectrolysers(
  random: Random,
  tables: Record<string, object[]>,
  count: number,
): Injection[] {
  const column = <Cell>(table: string, name: string) =>
    tables[table].map((row): Cell => Reflect.get(row, name));
  const [buses, nodes] = [column<string>("power/buses", "id"), column<string>("gas/loads", "node")];
  const peak = total(column<number>("power/loads", "demand"));
  const add = (table: string, row: object) => {
    tables[table] = [...(tables[table] ?? []), row];
  };
  return range(count).map((index) => {
    const [id, bus] = [`E${index + 1}`, `BE${index + 1}`];
    const third = Math.ceil((random.between(0.03, 0.07) * peak) / count);
    add("power/buses", { id: bus });
    add("power/lines", { id: `L${id}`, from: bus, to: random.pick(buses), reactance: 0.05, limit: third });
    add("power/renewables", { id: `W${id}`, bus, capacity: 3 * third, profile: "wind" });
    add("power/electrolysers", { id, bus, p_max: 2 * third, gas_per_mwh: GAS_PER_MWH });
    add("gas/injections", { id, node: random.pick(nodes) });
    return { id, maxGas: Math.ceil(200 * third * GAS_PER_MWH) / 100, price: GAS_PRICE / 2 };
  });
}
