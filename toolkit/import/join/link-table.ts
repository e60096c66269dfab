import { refuse } from "../../../lib/errors.js";
import { limit, name, nonNegative, number, optional, orElse } from "../../../lib/tables/fields.js";
import { quote, suggest } from "../../../lib/tables/names.js";
import { Problems } from "../../../lib/tables/problems.js";
import { readSheet } from "../../../lib/tables/sheet.js";
import { readTable } from "../../../lib/tables/table.js";
import type { DraftHalf } from "../draft.js";
import { GAS_UNIT } from "../units.js";
import { fullBurn, type Link } from "./link.js";

const COLUMNS = {
  unit: name,
  gas_node: name,
  heat_rate: number({ above: 0 }),
  no_load_gas: optional(orElse(nonNegative, 0)),
  max_gas: optional(limit),
  price: optional(orElse(nonNegative, undefined)),
};

/** t/MWh. A unit that burned this much would be 7% efficient, so the figure is in some other unit. */
const MAX_HEAT_RATE = 1;

/** The user's own table of which unit burns gas from which node. */
export function readLinkTable(file: string, gas: DraftHalf, power: DraftHalf): Link[] {
  const sheet = readSheet(file, Object.keys(COLUMNS));
  if (!sheet?.rows.length) refuse({ file }, "The link table has no rows.", "List each gas-fired unit.");
  const problems = new Problems();
  const [units, nodes] = [power.byId("units"), gas.byId("nodes")];
  const links = readTable(file, sheet, COLUMNS, problems, "unit", () => undefined).rows.flatMap((row) => {
    if (problems.isFull(file)) return [];
    const { unit, gas_node: node, heat_rate, no_load_gas, max_gas, price } = row.values;
    const generator = units.get(unit);
    if (unit !== "" && !generator) {
      const state = power.outOfService.has(unit) ? " in service" : "";
      row.report(
        "unit",
        `${power.file} has no unit ${quote(unit)}${state}.`,
        suggest(unit, [...units.keys()]),
      );
    }
    if (node !== "" && !nodes.has(node)) {
      row.report("gas_node", `${gas.file} has no node ${quote(node)}.`, suggest(node, [...nodes.keys()]));
    }
    if (gas.gasUnit === GAS_UNIT && heat_rate > MAX_HEAT_RATE) {
      row.report(
        "heat_rate",
        `No plant burns ${heat_rate} t of gas for a MWh.`,
        "Write t/MWh: 7 MMBtu/MWh is about 0.14.",
      );
    }
    if (!generator) return [];
    const curve = { a: no_load_gas, b: heat_rate, c: 0 };
    const maxGas = Math.min(max_gas, fullBurn(curve, generator.cells));
    return { at: { file, sheet: sheet.tab?.name, row: row.line }, unit, node, curve, maxGas, price };
  });
  problems.throwIfAny();
  return links;
}
