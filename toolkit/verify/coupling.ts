import type { GasPeriod } from "./gas/period.js";
import type { PowerPeriod } from "./power/period.js";

/** Eq. 21 and the hand-over: each unit burns what the GNO delivered, and no more than its limit. */
export function checkCoupling(gas: GasPeriod[], power: PowerPeriod[], delivered: boolean): void {
  for (const [t, { offtakes, flowFloor }] of gas.entries()) {
    const offtakeOf = new Map(offtakes.map((row) => [row.part.id, row]));
    for (const { part, gas: burnt, audit } of power[t].units) {
      const offtake = part.terms && offtakeOf.get(part.id);
      if (offtake === undefined) continue;
      audit.atMost("coupling", "The gas burnt", burnt, offtake.limit, flowFloor);
      if (delivered) audit.equal("coupling", "The gas delivered", offtake.delivered, burnt, flowFloor);
    }
  }
}
