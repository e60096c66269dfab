import { horizonOf } from "../../../lib/time/horizon.js";
import { holdsGas } from "../model/period.js";
import type { SharedOffer } from "../model/shared-limits.js";
import type { GasDay } from "../model/types.js";

/** On a smaller network, starting a second thread takes longer than it saves. */
const LEAST_NODES = 60;

/**
 * Makes a steady network's shared limits as two jobs, one for every other period. The split follows from the case
 * alone, so the offer is the same whether the jobs get a thread each or take turns.
 */
export async function sideBySide(
  day: GasDay,
  job: (day: GasDay) => Promise<SharedOffer>,
): Promise<SharedOffer> {
  const { gas } = day;
  if (holdsGas(gas) || gas.nodes.length < LEAST_NODES || horizonOf(gas.contract, day).periods.length < 2)
    return job(day);
  const [even, odd] = await Promise.all([job({ ...day, parity: 0 }), job({ ...day, parity: 1 })]);
  return {
    offer: {
      limits: even.offer.limits.map((gas, unit) => interleave(gas, odd.offer.limits[unit])),
      shared: [...even.offer.shared, ...odd.offer.shared].sort((a, b) => a.t - b.t),
    },
    memory: { refused: interleave(even.memory.refused, odd.memory.refused) },
  };
}

function interleave<T>(even: T[], odd: T[]): T[] {
  return even.flatMap((each, index) => [each, ...odd.slice(index, index + 1)]);
}
