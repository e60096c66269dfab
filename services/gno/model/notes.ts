import { couplingsOf } from "../../../lib/case/couplings.js";
import { total } from "../../../lib/numbers.js";
import type { Method } from "../../../lib/run/settings.js";
import { firstFew } from "../../../lib/words.js";
import { type Delivery, ROUNDING } from "./problems/delivery.js";
import { NOISE } from "./problems/period-problem.js";

/** What a reader should know of one period: why it failed, where firm load is short, and any rounding. */
export function describePeriod(
  t: number,
  delivery: Delivery,
  consumption: number[],
  method?: Method,
): string[] {
  const { feasible, network, solution } = delivery;
  const { gas, flowScale } = network.period;
  const amount = (flow: number) => `${Number(flow.toPrecision(6))} ${gas.contract.gasUnit}/h`;
  const notes: string[] = [];

  if (!feasible) notes.push(describeFailure(delivery, consumption, amount, method));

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

  const underrun = underrunOf(delivery);
  if (underrun > NOISE) {
    const verdict = feasible ? ", which counts as rounding" : "";
    notes.push(`the wells' minimums are ${amount(underrun * flowScale)} more than can be taken${verdict}.`);
  }
  return notes.map((note) => `Period ${t + 1}: ${note}`);
}

function underrunOf({ network, solution }: Delivery): number {
  return total(network.wells.map((well) => solution.value(well.underrun)));
}

/** The cause, then the remedy if there is one, and then the limits and units at fault. */
function describeFailure(
  delivery: Delivery,
  consumption: number[],
  amount: (flow: number) => string,
  method?: Method,
): string {
  const { network, delivered, conflict } = delivery;
  const { gas, flowScale } = network.period;
  const misses = couplingsOf(gas.contract)
    .map(({ id, direction }, unit) => ({ id, direction, given: delivered[unit], burnt: consumption[unit] }))
    .filter(({ given, burnt }) => Math.abs(given - burnt) > NOISE * flowScale);
  // Wells stay under their minimums only where no consumption at all would take their gas.
  const beyondUnits = underrunOf(delivery) > ROUNDING;
  const tooLittle =
    beyondUnits ||
    (misses.length > 0 && misses.every(({ given, burnt, direction }) => direction * (given - burnt) > 0));
  const onlyUpperLimits = method === "co" || method === "do";

  let cause = "no flow was found within the limits.";
  if (tooLittle)
    cause = `the network needs more gas to be taken than the units ${beyondUnits ? "can take" : "burn"}${gas.injections ? ", or less to be injected" : ""}.`;
  else if (misses.length > 0) cause = "the network cannot deliver this consumption.";
  const nearest = misses.map(({ id, given, burnt }) => `${id} ${amount(given)} instead of ${amount(burnt)}`);
  const sentences = [
    cause,
    tooLittle &&
      !beyondUnits &&
      onlyUpperLimits &&
      `The method ${method} sends only upper limits; --method shared schedules around this.`,
    conflict.length > 0 && `These limits conflict: ${conflict.join("; ")}.`,
    misses.length > 0 && `The nearest flow gives ${firstFew(nearest, ", ")}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
