import type { GasPeriod } from "./period.js";

/** `level_t = level_(t−1) − h · withdrawal`, within the store's limits. `before[i]` belongs to `stores[i]`. */
export function checkStores({ stores, horizon, flowFloor, amountFloor }: GasPeriod, before: number[]): void {
  for (const [i, { part, withdrawal, level, audit }] of stores.entries()) {
    const conserved = before[i] - horizon.periodHours * withdrawal;
    audit.equal("conservation", "After its withdrawal, the level", level, conserved, amountFloor);
    audit.within("gas-store", "The level", level, [0, part.capacity], amountFloor);
    audit.atMost("gas-store", "The withdrawal", withdrawal, part.maxWithdrawal, flowFloor);
    audit.atMost("gas-store", "The injection", -withdrawal, part.maxInjection, flowFloor);
  }
}
