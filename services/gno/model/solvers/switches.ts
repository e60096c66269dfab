import { unlessNoAnswer } from "../../../../lib/errors.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { SolveOptions } from "../../../../lib/solver/solver.js";
import type { Choice } from "../network/frame.js";

/** New settings must gain this much of the scaled cost. */
const GAIN = 1e-4;

/** Branch and bound follows a dive that loses this much against the relaxation, or that has few choices. */
const BRANCH_LOSS = 0.3;
export const FEW_CHOICES = 8;

const MIP: SolveOptions = {
  gap: 1e-4,
  tuning: {
    mip_abs_gap: GAIN,
    mip_max_nodes: 200,
    mip_allow_restart: false,
    mip_pscost_minreliable: 0,
    mip_heuristic_run_rins: false,
    mip_heuristic_run_rens: false,
    mip_heuristic_run_root_reduced_cost: false,
    mip_heuristic_run_feasibility_jump: false,
  },
};

const CLOSED = -1;

type Solve = (options?: SolveOptions) => Solution | undefined;

/** The mode that is active in a solution, or -1 for closed. */
export function settingOf({ modes }: Choice, solution: Solution): number {
  return modes.findIndex(({ active }) => solution.value(active) > 0.5);
}

/** The binaries of valves and stations. They stay fixed, except while `improve` runs. */
export class Switches {
  constructor(
    private readonly model: Model,
    private readonly choices: Choice[],
    private settings?: number[],
    private readonly branchLoss = BRANCH_LOSS,
  ) {
    if (settings) this.set(settings);
  }

  get any(): boolean {
    return this.choices.length > 0;
  }

  set(settings: number[]): void {
    this.settings = settings;
    for (const [index, choice] of this.choices.entries()) this.fix(choice, settings[index]);
  }

  /** Looks for better settings in the model as it stands, and says whether it found any. */
  improve(solve: Solve): boolean {
    const present = this.settings && solve();
    const beats = (one: Solution | undefined, other?: Solution): one is Solution =>
      one !== undefined && one.objective < (other?.objective ?? Infinity) - GAIN;
    this.free(this.choices);
    const relaxed = solve({ relax: true });
    let best = present;
    if (beats(relaxed, present)) {
      const dived = this.dive(this.choices, relaxed, solve);
      if (beats(dived, best)) best = dived;
      const loss = (best?.objective ?? Infinity) - relaxed.objective;
      if (loss > (this.choices.length <= FEW_CHOICES ? GAIN : this.branchLoss)) {
        this.free(this.choices);
        const branched = unlessNoAnswer(() => solve({ ...MIP, start: best }));
        if (beats(branched, best)) best = branched;
      }
    }
    const found = best;
    if (found) this.set(this.choices.map((choice) => settingOf(choice, found)));
    else if (this.settings) this.set(this.settings);
    return best !== present;
  }

  /**
   * Sets each choice the way its gas flows in a relaxed solution. Where that costs something, it settles the
   * busier half first, and in the end tries every setting of a single choice.
   */
  private dive(choices: Choice[], relaxed: Solution, solve: Solve): Solution | undefined {
    const ranked = choices
      .map((choice) => ({ choice, ...likelySetting(choice, relaxed) }))
      .sort((a, b) => b.flow - a.flow);
    for (const { choice, setting } of ranked) this.fix(choice, setting);
    let best = solve({ relax: true });
    if (best && best.objective <= relaxed.objective + GAIN) return best;

    if (ranked.length > 1) {
      this.free(choices);
      const rest = ranked.map(({ choice }) => choice);
      const half = this.dive(rest.splice(0, rest.length >> 1), relaxed, solve);
      return half && this.dive(rest, half, solve);
    }
    let [{ choice, setting }] = ranked;
    const others = [...choice.modes.keys(), ...(choice.mayClose ? [CLOSED] : [])].filter(
      (s) => s !== setting,
    );
    for (const other of others) {
      this.fix(choice, other);
      const tried = solve({ relax: true });
      if (tried && tried.objective < (best?.objective ?? Infinity)) [best, setting] = [tried, other];
    }
    this.fix(choice, setting);
    return best;
  }

  private fix({ modes }: Choice, setting: number): void {
    for (const [mode, { active }] of modes.entries()) this.model.fix(active, Number(mode === setting));
  }

  private free(choices: Choice[]): void {
    for (const { modes } of choices) for (const { active } of modes) this.model.bound(active, 0, 1);
  }
}

function likelySetting(choice: Choice, relaxed: Solution): { setting: number; flow: number } {
  const flows = choice.modes.map(({ carried }) => Math.abs(relaxed.value(carried)));
  const flow = Math.max(...flows);
  if (flow > 1e-9) return { setting: flows.indexOf(flow), flow };
  return { setting: choice.mayClose ? CLOSED : Math.max(0, settingOf(choice, relaxed)), flow };
}
