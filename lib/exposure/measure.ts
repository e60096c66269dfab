import { isDeepStrictEqual } from "node:util";
import type { Contract } from "../case/types.js";
import { InputError } from "../errors.js";
import type { OperatorRole } from "../operator/operator.js";
import type { RunBook } from "../operator/run-book.js";
import { Fault } from "../rpc/fault.js";
import type { RunSettings } from "../run/settings.js";
import type { DayReport } from "../run/summary.js";
import type { Store } from "../store/store.js";
import type { Seen } from "./reader/seen.js";
import { replayDay } from "./replay.js";
import type { Exposure, Finding } from "./types.js";

/** The GNO solves each day once more to learn its true capacity, so a long run is read only at its end. */
export const DAYS_READ = { usual: 7, most: 366 };

/** The `days` finished days that end with day `to`, or else with the latest. */
export interface Window {
  to?: number;
  days?: number;
}

/** A finished day as its operator knows it. */
export interface TrueDay<Half, State> {
  day: number;
  settings: RunSettings;
  half: Half;
  /** What the day before handed on. */
  state: State;
  report: DayReport;
}

/** Hands what was `seen` to a reader, and rates its guesses against the `truth`. */
export type Scorer<Half, State> = (
  seen: Seen,
  truth: TrueDay<Half, State>[],
) => Finding[] | Promise<Finding[]>;

export interface OwnRecords<Half extends { contract: Contract }, State> {
  role: OperatorRole;
  store: Store;
  runs: RunBook<Half, State>;
}

/** What an operator's messages in one run gave away. */
export async function measureExposure<Half extends { contract: Contract }, State>(
  { role, store, runs }: OwnRecords<Half, State>,
  score: Scorer<Half, State>,
  run: string,
  window: Window,
): Promise<Exposure> {
  const truth = trueDays(runs, run, window);
  const [{ settings, day: from }] = truth;
  const days = truth.map(({ day, half }) =>
    replayDay(store, { run, day, settings, contract: half.contract }),
  );
  const unlogged = days.findIndex(({ offers }) => offers.length === 0);
  if (unlogged >= 0) {
    throw new InputError(
      `The disclosure log lacks the offers of day ${from + unlogged} of run ${run}. Check it with \`gridpipe disclosures --check\`.`,
    );
  }
  const findings = await score({ settings, days }, truth);
  return { operator: role, run, method: settings.method, from, to: from + days.length - 1, findings };
}

/** They reach back no further than the latest change of the contract's units. */
function trueDays<Half extends { contract: Contract }, State>(
  runs: RunBook<Half, State>,
  run: string,
  { to = Infinity, days = DAYS_READ.usual }: Window,
): TrueDay<Half, State>[] {
  const last = Math.min(to, runs.require(run).daysDone);
  if (last === 0) throw new InputError(`Run ${run} has finished no day yet.`);
  const unitsOf = ({ contract }: Half) => contract.units.map(({ id }) => id);
  const truth: TrueDay<Half, State>[] = [];
  try {
    for (let day = last; day > Math.max(0, last - days); day--) {
      const { settings, half, state } = runs.recallDay(run, day);
      if (truth.length > 0 && !isDeepStrictEqual(unitsOf(half), unitsOf(truth[0].half))) break;
      truth.unshift({ day, settings, half, state, report: runs.report(run, day) });
    }
  } catch (error) {
    if (!(error instanceof Fault && error.code === "CASE_CHANGED")) throw error;
    throw new InputError(
      `The case is not the one that run ${run} was solved from. Use that case, unchanged.`,
    );
  }
  return truth;
}
