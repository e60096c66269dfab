import { Fault } from "../rpc/fault.js";
import { type Method, type RunSettings, usesAdmm } from "../run/settings.js";

/** What an operator is willing to answer. Whatever is left out has no limit. */
export interface Policy {
  methods?: Method[];
  /** Of its own half. The case as written is always allowed. */
  variants?: string[];
  /** Of `shared`. */
  maxRounds?: number;
  /** Of ADMM. */
  maxIterations?: number;
  /** How often one day may be begun, in all runs together. */
  maxRunsPerDay?: number;
}

/** Refuses a run that the policy does not allow. `variant` is the one that it names for this operator's half. */
export function demandAllowed(policy: Policy, settings: RunSettings, variant: string | undefined): void {
  const { methods, variants, maxRounds = Infinity, maxIterations = Infinity } = policy;
  if (methods && !methods.includes(settings.method)) {
    throw new Fault("METHOD_REFUSED", `The run asks for ${settings.method}, which --methods does not list.`);
  }
  if (variants && variant !== undefined && !variants.includes(variant)) {
    const named = JSON.stringify(variant);
    throw new Fault("VARIANT_REFUSED", `The run asks for ${named}, which --variants does not list.`);
  }
  if (settings.method === "shared" && settings.rounds > maxRounds) {
    const cause = `The run asks for ${settings.rounds} rounds, and --max-rounds is ${maxRounds}.`;
    throw new Fault("TOO_MANY_ROUNDS", cause);
  }
  if (usesAdmm(settings) && settings.maxIterations > maxIterations) {
    const cause = `The run asks for ${settings.maxIterations} iterations, and --max-iterations is ${maxIterations}.`;
    throw new Fault("TOO_MANY_ROUNDS", cause);
  }
}
