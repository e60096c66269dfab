import type { Schedule } from "../../../lib/report/schedule.js";
import type { Store } from "../../../services/eno/case/types.js";

/** What a store does in period `t`, and how many more MW it could give its bus. */
export function storeAt(schedule: Schedule, store: Store, t: number) {
  const read = (column: string) => schedule.value("power/storage", column, store.id, t) || 0;
  const [charge, headroom] = [read("charge"), store.maxDischarge - read("discharge")];
  const deliverable = (read("level") / schedule.periodHours + read("spill")) * store.dischargeEfficiency;
  return {
    ...store,
    charge,
    price: schedule.value("power/buses", "price", store.bus, t),
    /** With energy enough. */
    headroom: charge + headroom,
    /** With the energy that it holds. */
    spare: charge + Math.min(headroom, deliverable),
  };
}
