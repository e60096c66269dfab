import type { GasPeriod } from "./gas/period.js";
import type { PowerPeriod } from "./power/period.js";

/**
 * Eq. 21 and the hand-over: each unit burns what the GNO delivered, and each electrolyser makes what the GNO took
 * in. Neither passes its limit.
 */
export function checkCoupling(gas: GasPeriod[], power: PowerPeriod[], delivered: boolean): void {
  for (const [t, { offtakes, injections, flowFloor }] of gas.entries()) {
    const offtakeOf = new Map(offtakes.map((row) => [row.part.id, row]));
    for (const { part, gas: burnt, audit } of power[t].units) {
      const offtake = part.terms && offtakeOf.get(part.id);
      if (offtake === undefined) continue;
      audit.atMost("coupling", "The gas burnt", burnt, offtake.limit, flowFloor);
      if (delivered) audit.equal("coupling", "The gas delivered", offtake.delivered, burnt, flowFloor);
    }
    const injectionOf = new Map(injections.map((row) => [row.part.id, row]));
    for (const { part, gas: made, audit } of power[t].electrolysers) {
      const injection = injectionOf.get(part.id);
      if (injection === undefined) continue;
      audit.atMost("coupling", "The gas made", made, injection.limit, flowFloor);
      if (delivered) audit.equal("coupling", "The gas injected", injection.injected, made, flowFloor);
    }
  }
}
