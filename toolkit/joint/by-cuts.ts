import { allSharedLimits, type GasOffer, type GasPlan } from "../../lib/run/coupling.js";
import { Model } from "../../lib/solver/model.js";
import { type Commitment, solveCommitment } from "../../services/eno/model/commitment.js";
import { addSharedLimits } from "../../services/eno/model/constraints/shared-limits.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { readSchedule } from "../../services/eno/model/read-schedule.js";
import type { PowerDay } from "../../services/eno/model/types.js";
import { withoutMargin } from "../../services/gno/model/horizon/cuts.js";
import { offerHorizon, reviseHorizon } from "../../services/gno/model/horizon/shared-limits.js";
import type { GasDay } from "../../services/gno/model/types.js";

/** Under cuts that span periods, a search of the whole model proves most of what it can before it branches. */
const STOPS = { tied: true, work: 5_000 };

/**
 * Gives a function that searches for a commitment with the gas network as cuts, which is far quicker than with its
 * rows. The first cuts lie around the `relaxed` plan, and each later call adds those around the plan before.
 */
export function commitmentsByCuts(
  gasDay: GasDay,
  powerDay: PowerDay,
  relaxed?: GasPlan,
): () => Commitment | undefined {
  let last: { offer: GasOffer; plan: GasPlan } | undefined;
  return () => {
    const offer = last ? reviseHorizon(gasDay, last.offer, last.plan, false) : offerHorizon(gasDay, relaxed);
    const cuts = allSharedLimits(offer).map(withoutMargin);
    const problem = addPowerProblem(new Model(), powerDay);
    if (cuts.length > 0) addSharedLimits(problem.model, [], problem.gas, cuts);
    const commitment = solveCommitment(problem, cuts.length > 0 ? { stops: STOPS } : { alone: true });
    last = commitment && { offer, plan: readSchedule(problem, commitment).consumption };
    return commitment;
  };
}
