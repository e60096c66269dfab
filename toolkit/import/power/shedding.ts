import type { DraftHalf } from "../draft.js";
import type { Notes } from "../notes.js";

/** The sources allow no shedding. Congestion can lift a price far above any unit's cost, hence the margin. */
const MARGIN = 50;
const LEAST_COST = 10_000;

export function assumeSheddingCost(half: DraftHalf, marginalCosts: number[], notes: Notes): void {
  const floor = marginalCosts.reduce((most, cost) => Math.max(most, MARGIN * cost), LEAST_COST);
  const cost = 10 ** Math.ceil(Math.log10(floor));
  half.settings.sheddingCost = cost;
  notes.assumed(
    `The format has no load shedding. sheddingCost is ${cost} per MWh, to make it a last resort.`,
  );
}
