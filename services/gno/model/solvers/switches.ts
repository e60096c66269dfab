import type { Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { SolveOptions } from "../../../../lib/solver/solver.js";

/** New settings must gain this much of the scaled cost. */
const GAIN = 1e-4;
const MIP: SolveOptions = {
  gap: 1e-4,
  workLimit: 20_000,
  tuning: { mip_abs_gap: GAIN, mip_allow_restart: false },
};

/** The binaries of valves and stations. They stay fixed, except while `improve` runs. */
export class Switches {
  constructor(
    private readonly model: Model,
    private readonly binaries: Variable[],
    private settings?: number[],
  ) {
    if (settings) this.set(settings);
  }

  get any(): boolean {
    return this.binaries.length > 0;
  }

  set(settings: number[]): void {
    this.settings = settings;
    for (const [index, binary] of this.binaries.entries()) this.model.fix(binary, settings[index]);
  }

  /** Looks for better settings in the model as it stands, and says whether it found any. */
  improve(solve: (options?: SolveOptions) => Solution | undefined): boolean {
    const start = this.settings && solve();
    const beats = (other?: Solution): other is Solution =>
      other !== undefined && other.objective < (start?.objective ?? Infinity) - GAIN;
    for (const binary of this.binaries) this.model.bound(binary, 0, 1);
    const found = beats(solve({ relax: true })) ? solve({ ...MIP, start }) : undefined;
    const better = beats(found);
    const settings = better ? this.binaries.map((binary) => Math.round(found.value(binary))) : this.settings;
    if (settings) this.set(settings);
    return better;
  }
}
