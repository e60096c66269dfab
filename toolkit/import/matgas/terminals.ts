import type { Terminal } from "../gas/network.js";
import type { Entry } from "../matlab/struct.js";
import type { Matgas } from "./types.js";

const isDispatchable = (row: Entry) => row.oneOf("is_dispatchable", [0, 1]) === 1;

/** Receipts, deliveries and transfers, as wells, firm loads and offtakes. */
export function addTerminals({ network, scales, notes, active }: Matgas, flexibleSupply: boolean): void {
  const terminal = (row: Entry, flow: "injection" | "withdrawal", priceColumn: string): Terminal => {
    const [min, max] = isDispatchable(row)
      ? [row.number(`${flow}_min`), row.limit(`${flow}_max`)]
      : [row.number(`${flow}_nominal`), row.number(`${flow}_nominal`)];
    if (row.has(priceColumn))
      notes.assumed("Prices are per unit of flow for one second: per kg in an SI file.");
    const price = row.has(priceColumn) ? row.number(priceColumn) / scales.flow : undefined;
    const [id, node] = [row.id("id"), row.id("junction_id")];
    return { at: row.at, id, node, min: min * scales.flow, max: max * scales.flow, price };
  };

  for (const row of active("receipt")) {
    const well = terminal(row, "injection", "offer_price");
    const capacity = Math.max(well.max, row.limit("injection_max", 0) * scales.flow);
    network.supply(flexibleSupply ? { ...well, min: 0, max: capacity } : well);
  }

  const [deliveries, transfers] = [active("delivery"), active("transfer")];
  const rankOf = ranking([...deliveries, ...transfers].filter(isDispatchable));
  const addWithdrawal = (row: Entry, id: string) => {
    const flow = { ...terminal(row, "withdrawal", "bid_price"), id };
    if (flow.min < 0) {
      const { price } = terminal(row, "withdrawal", "offer_price");
      network.supply({
        ...flow,
        id: id === row.id("id") ? `delivery_${id}` : id,
        min: Math.max(0, -flow.max),
        max: -flow.min,
        price,
      });
      notes.assumed("A negative withdrawal is a well.", id);
      if (flow.max <= 0) return;
      flow.min = 0;
    }
    if (!isDispatchable(row)) return network.firmLoad(flow);
    if (row.has("priority"))
      notes.assumed("An offtake's rank is its priority, over the largest if that is above 1.");
    network.offtake(flow, rankOf(row));
  };
  for (const row of deliveries) addWithdrawal(row, row.id("id"));
  for (const row of transfers) addWithdrawal(row, `transfer_${row.id("id")}`);
}

/** Ranks lie between 0 and 1. Beside rows that have a priority, a row with none has GasModels' default of 1. */
function ranking(rows: Entry[]): (row: Entry) => number | undefined {
  if (!rows.some((row) => row.has("priority"))) return () => undefined;
  const largest = rows.reduce((most, row) => Math.max(most, row.number("priority", 1)), 1);
  return (row) => row.number("priority", 1) / largest;
}
