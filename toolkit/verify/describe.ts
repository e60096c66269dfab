import { counted } from "../../lib/words.js";
import { RELATIVE } from "./tolerances.js";
import type { Verdict, Violation } from "./verdict.js";

const SHOWN = 50;

function describeViolation({ rule, day, period, id, message }: Violation): string {
  const place = [day !== undefined && `day ${day}`, period !== undefined && `period ${period}`, id];
  return `[${rule}] ${place.filter(Boolean).join(", ") || "run"}: ${message}`;
}

/** The verdict in one sentence. */
export function headline({
  outcome,
  audited,
  checks,
  violationCount,
  unsolvedDays,
  startsLate,
}: Verdict): string {
  const scope = audited.length === 2 ? "both networks and their coupling" : `the ${audited[0]} side alone`;
  switch (outcome) {
    case "passed":
      return `Passed: ${counted(checks, "check")} of ${scope} found no violation.`;
    case "failed":
      return `Failed: ${counted(violationCount, "violation")} in ${counted(checks, "check")}.`;
    case "unsolved": {
      const days = unsolvedDays.map(({ day, status }) => `day ${day} is ${status}`).join(", ");
      return `Not passed: ${days}. What could be checked has no violation.`;
    }
    case "unaudited":
      return startsLate
        ? "Not passed: each day starts from the one before, so an audit needs day 1. Fetch the result with no --from."
        : "Not passed: nothing could be audited, as totals alone do not show a schedule.";
  }
}

export function describeVerdict(verdict: Verdict): string {
  const { violations, violationCount, weymouthResidual, notes } = verdict;
  const lines = [
    headline(verdict),
    ...violations.slice(0, SHOWN).map((found) => `  ${describeViolation(found)}`),
  ];
  if (violationCount > SHOWN)
    lines.push(`  ... and ${violationCount - SHOWN} more; --json lists more of them.`);
  if (weymouthResidual !== undefined) {
    lines.push(
      `Largest Weymouth residual: ${weymouthResidual.toExponential(1)} of the largest squared pressure (limit ${RELATIVE.toExponential()}).`,
    );
  }
  return [...lines, ...notes].join("\n");
}
