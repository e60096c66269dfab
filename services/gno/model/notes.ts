import { total } from "../../../lib/numbers.js";
import { firstFew } from "../../../lib/words.js";
import { type Delivery, ROUNDING } from "./problems/delivery.js";
import { NOISE } from "./problems/period-problem.js";

/** What a reader should know of one period: why it failed, where firm load is short, and any rounding. */
export function describePeriod(t: number, delivery: Delivery, consumption: number[]): string[] {
  const { feasible, network, solution, delivered, conflict } = delivery;
  const { gas, flowScale } = network.period;
  const amount = (flow: number) => `${Number(flow.toPrecision(6))} ${gas.contract.gasUnit}/h`;
  const notes: string[] = [];

  if (!feasible) {
    const misses = gas.contract.units.flatMap(({ id }, unit) =>
      Math.abs(delivered[unit] - consumption[unit]) > NOISE * flowScale
        ? [`${id} ${amount(delivered[unit])} instead of ${amount(consumption[unit])}`]
        : [],
    );
    const sentences = [
      misses.length > 0
        ? "the network cannot deliver this consumption."
        : "no flow was found within the limits.",
      conflict.length > 0 && `These limits conflict: ${conflict.join("; ")}.`,
      misses.length > 0 && `The nearest flow gives ${firstFew(misses, ", ")}.`,
    ];
    notes.push(sentences.filter(Boolean).join(" "));
  }

  const byNode = new Map<string, number>();
  for (const [load, { node }] of gas.loads.entries()) {
    const short = solution.value(network.shortfalls[load]);
    if (short > NOISE) byNode.set(node, (byNode.get(node) ?? 0) + short * flowScale);
  }
  const shortfall = total(byNode.values());
  if (shortfall > ROUNDING * flowScale) {
    const places = [...byNode].map(([id, gap]) => `${amount(gap)} at node ${id}`);
    notes.push(`firm load is short by ${firstFew(places, ", ")}.`);
  } else if (shortfall > 0)
    notes.push(`supply is ${amount(shortfall)} under demand, which counts as rounding.`);

  const underrun = total(network.wells.map((well) => solution.value(well.underrun)));
  if (underrun > NOISE) {
    const verdict = feasible ? ", which counts as rounding" : "";
    notes.push(`the wells' minimums are ${amount(underrun * flowScale)} more than can be taken${verdict}.`);
  }
  return notes.map((note) => `Period ${t + 1}: ${note}`);
}
