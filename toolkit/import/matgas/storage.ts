import { figure } from "../notes.js";
import type { Matgas } from "./types.js";

/** A field that starts this little under its base gas is empty. */
const ROUNDING = 1e-4;

/** Each storage field as a store of its working gas, which is what lies above its base gas. */
export function addStorage({ network, scales, notes, active }: Matgas): void {
  for (const row of active("storage")) {
    const [whole, base] = [row.positive("total_field_capacity"), row.number("base_gas_capacity")];
    // GasModels takes this as a fraction, whatever its name says.
    const share = row.number("initial_field_capacity_percent");
    if (base < 0 || base > whole) {
      row.refuse(
        "base_gas_capacity",
        `${base} is not from 0 to total_field_capacity (${whole}).`,
        "Correct one of them.",
      );
    }
    if (share > 1 || share < (1 - ROUNDING) * (base / whole)) {
      row.refuse(
        "initial_field_capacity_percent",
        `${share} is not between the base gas's share of the field (${figure(base / whole)}) and 1.`,
        "Write a fraction of total_field_capacity, such as 0.8 for 80%.",
      );
    }
    const id = row.id("id");
    network.store({
      at: row.at,
      id,
      node: row.id("junction_id"),
      capacity: (whole - base) * scales.mass,
      initial: Math.max(0, share * whole - base) * scales.mass,
      maxInjection: row.limit("flow_injection_rate_max", Infinity) * scales.flow,
      maxWithdrawal: row.limit("flow_withdrawal_rate_max", Infinity) * scales.flow,
    });
    notes.assumed(
      "A store holds its field's gas above the base gas, costs nothing, and ends each day no lower than it first was.",
    );
    notes.warn(
      "The pressures in a storage field and its wells are left out, so its rates may be too high.",
      id,
    );
    if (["injection", "withdrawal"].some((way) => row.number(`flow_${way}_rate_min`, 0) > 0)) {
      notes.warn("A store's least rates are left out.", id);
    }
  }
}
