import { total } from "../../../lib/numbers.js";
import type { DaySummary } from "../../../lib/run/result.js";
import type { Method } from "../../../lib/run/settings.js";
import type { Audit } from "../audit.js";
import { FRACTION } from "../tolerances.js";
import type { GasPeriod } from "./period.js";

const RANKED_METHODS: Method[] = ["co", "do", "shared"];

/** Eq. 35. Returns the ranks that the next day starts from: the stated ones, so one slip is reported once. */
export function checkRanks(
  audit: Audit,
  periods: GasPeriod[],
  before: number[],
  { creditRanks = {}, status }: DaySummary,
  method: Method,
): number[] {
  const stated = new Map(Object.entries(creditRanks));
  const after = periods[0].offtakes.map(({ part: { id } }, i) => {
    const offered = total(periods.map(({ offtakes }) => offtakes[i].limit));
    const consumed = total(periods.map(({ offtakes }) => offtakes[i].delivered));
    const moves = RANKED_METHODS.includes(method) && offered > 0;
    const expected = moves ? (before[i] + consumed / offered) / 2 : before[i];
    const rank = stated.get(id);
    stated.delete(id);
    const here = audit.at({ id });
    here.require("rank", rank !== undefined, () => "The summary has no credit rank for this unit.");
    if (rank === undefined) return expected;
    // An offer of rounding size may count as nothing, and undelivered gas is not in the tables.
    const unmoved = offered <= periods[0].flowFloor && rank === before[i];
    if (status === "gas-infeasible")
      here.within("rank", "The credit rank", rank, [0, Math.max(1, before[i])], FRACTION);
    else if (!unmoved) here.equal("rank", "The credit rank", rank, expected, FRACTION);
    return rank;
  });
  for (const id of stated.keys()) {
    audit
      .at({ id })
      .require("rank", false, () => "The summary ranks a unit that the contract does not have.");
  }
  return after;
}
