import { SolveError } from "../../../../lib/errors.js";
import { type Expression, minus, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { FlowAnswer, SequentialLp } from "../solvers/sequential-lp.js";
import { NOISE, PRIORITY } from "./period-problem.js";

/** Scaled costs this close are a tie. */
const TIE = 1e-5;

/** Once it holds an answer, the search starts no more branches after this many trials: all that five shares have. */
const MOST_TRIALS = 62;

/** Gas that is of use only from `minimum` up. `taken` runs from 0 to `request`, and all three are scaled. */
export interface Share {
  taken: Variable;
  request: number;
  /** At most `request`. 0 stands for none. */
  minimum: number;
}

/** A model of any number of periods, whose bounds already put firm load first. */
export interface SharingProblem {
  model: Model;
  search: Pick<SequentialLp, "minimise">;
  /** What to minimise. It cannot be under 0. */
  cost: Expression;
  /** Whether valves and stations stay as they are while shares are tried one by one. */
  keepSwitches: boolean;
}

/** Who gets at least the minimum and who gets nothing, with the best flow for that choice. */
export interface Choice {
  served: Share[];
  denied: Share[];
  answer: FlowAnswer;
}

/**
 * Gives each share nothing or at least its minimum, and leaves that choice in the model's bounds. `relaxed` is the
 * search's latest answer, found with no minimums.
 *
 * If all minimums fit at once, each share gets its own, even at a cost, unless `allIfTheyFit` is false. Otherwise
 * the choice is the cheapest that branch and bound finds. A tie goes to the smaller minimum, then to the larger
 * request, and then to the earlier share. Where the network forces gas on a share and has no room for its minimum,
 * no choice exists: `relaxed` stands, with no share served or denied.
 */
export function keepMinimums(
  problem: SharingProblem,
  shares: Share[],
  relaxed: FlowAnswer,
  { allIfTheyFit = true } = {},
): Choice {
  const ordered = shares
    .filter(({ minimum }) => minimum > NOISE)
    .sort((a, b) => a.minimum - b.minimum || b.request - a.request);
  const open: Choice = { served: [], denied: [], answer: relaxed };
  if (ordered.length === 0 || !relaxed.exact) return open;

  const trials = new Trials(problem, ordered, relaxed);
  const all = allIfTheyFit ? trials.extend(open, ordered, [], false) : undefined;
  return trials.adopt(all ?? cheapestChoice(trials, ordered, open) ?? open);
}

/** Depth first, a share at each level and the cheaper branch first. A partial choice bounds all that follow from it. */
function cheapestChoice(trials: Trials, shares: Share[], open: Choice): Choice | undefined {
  let best: Choice | undefined;
  const beats = (one: Choice, other?: Choice) =>
    !other || trials.costOf(one.answer) < trials.costOf(other.answer) - TIE;
  const promising = (choice: Choice) =>
    beats(choice, best) && trials.count < MOST_TRIALS + (best ? 0 : 2 * shares.length);

  function visit(choice: Choice | undefined, level: number): void {
    if (!choice || !beats(choice, best)) return;
    if (level === shares.length) best = choice;
    if (level === shares.length || !promising(choice)) return;
    const serving = trials.extend(choice, [shares[level]], []);
    const costsNothing = serving && !beats(choice, serving);
    if (costsNothing) visit(serving, level + 1);
    if (!promising(choice)) return;
    const denying = trials.extend(choice, [], [shares[level]]);
    const branches = costsNothing ? [denying] : [serving, denying];
    if (serving && denying && beats(denying, serving)) branches.reverse();
    for (const branch of branches) visit(branch, level + 1);
  }

  visit(open, 0);
  return best;
}

/** Solves one model under one choice after another. */
class Trials {
  count = 0;
  /** How far a share is under its minimum. */
  private readonly lacks = new Map<Share, Variable>();

  constructor(
    private readonly problem: SharingProblem,
    private readonly shares: Share[],
    /** Where the search stands, if that is at the answer to a choice. */
    private latest: FlowAnswer | undefined,
  ) {}

  costOf({ solution }: FlowAnswer): number {
    return solution.value(this.problem.cost);
  }

  /** A choice with more shares decided, if a flow can be found for it. */
  extend(
    from: Choice,
    serve: Share[],
    deny: Share[],
    keepSwitches = this.problem.keepSwitches,
  ): Choice | undefined {
    const [served, denied] = [from.served.concat(serve), from.denied.concat(deny)];
    const answer = obeys(from.answer, serve, deny) ? from.answer : this.solve(served, denied, keepSwitches);
    return answer && { served, denied, answer };
  }

  /** Brings the search back to a choice, and holds the model to it. */
  adopt(choice: Choice): Choice {
    const again = choice.answer === this.latest ? undefined : this.solve(choice.served, choice.denied, false);
    const answer = again && this.costOf(again) <= this.costOf(choice.answer) + TIE ? again : choice.answer;
    this.bound(choice.served, choice.denied, answer);
    return { ...choice, answer };
  }

  /** The minimums become bounds only once a flow has met them: bounds that no flow meets throw the search off. */
  private solve(served: Share[], denied: Share[], keepSwitches: boolean): FlowAnswer | undefined {
    this.count++;
    this.latest = undefined;
    this.bound([], denied);
    const lack = sum(served.map((share) => this.lackOf(share)));
    const nearest = this.minimise(times(PRIORITY.request, lack), keepSwitches);
    if (!nearest?.exact || !obeys(nearest, served, denied)) return undefined;
    this.bound(served, denied, nearest);
    const cheapest = this.minimise(this.problem.cost, keepSwitches);
    if (!cheapest?.exact) return nearest;
    this.latest = cheapest;
    return cheapest;
  }

  /** A choice that no flow meets can defeat the solver. That loses the choice, and not the day. */
  private minimise(cost: Expression, keepSwitches: boolean): FlowAnswer | undefined {
    try {
      return this.problem.search.minimise(cost, { floor: 0, keepSwitches });
    } catch (error) {
      if (error instanceof SolveError) return undefined;
      throw error;
    }
  }

  private bound(served: Share[], denied: Share[], at?: FlowAnswer): void {
    const { model } = this.problem;
    for (const { taken, request } of this.shares) model.bound(taken, 0, request);
    for (const { taken } of denied) model.fix(taken, 0);
    for (const { taken, request, minimum } of served)
      model.bound(taken, Math.min(minimum, at?.solution.value(taken) ?? minimum), request);
  }

  private lackOf(share: Share): Variable {
    const known = this.lacks.get(share);
    if (known) return known;
    const { model } = this.problem;
    const lack = model.variable();
    model.atLeast(lack, minus(share.minimum, share.taken));
    this.lacks.set(share, lack);
    return lack;
  }
}

function obeys({ solution }: FlowAnswer, served: Share[], denied: Share[]): boolean {
  return (
    served.every(({ taken, minimum }) => solution.value(taken) >= minimum - NOISE) &&
    denied.every(({ taken }) => solution.value(taken) < NOISE)
  );
}
