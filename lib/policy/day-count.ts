import type { Contract } from "../case/types.js";
import { hashOf } from "../inputs/files.js";
import { Fault } from "../rpc/fault.js";
import type { Store } from "../store/store.js";
import { dateOf, isDated } from "../time/days.js";

/** A day that is begun afresh, and what tells its `inputs` from any others. */
interface NewDay {
  contract: Contract;
  day: number;
  inputs: string;
}

/**
 * Counts a day among all runs of the store, and refuses it beyond the `most` times that are allowed. A day is known
 * by its date. Where the case has no dates, it is known by its number and its inputs.
 */
export function countDay(store: Store, { contract, day, inputs }: NewDay, most = Infinity): void {
  const key = isDated(contract) ? dateOf(contract, day) : `${day} ${hashOf(inputs)}`;
  const runs = store.one<{ runs: number }>("SELECT runs FROM day_counts WHERE day = ?", key)?.runs ?? 0;
  if (runs >= most) {
    const cause = `Day ${day} would be run number ${runs + 1} for that day, and --max-runs-per-day is ${most}.`;
    throw new Fault("TOO_MANY_RUNS", cause);
  }
  store.run("INSERT OR REPLACE INTO day_counts VALUES (?, ?)", key, runs + 1);
}
