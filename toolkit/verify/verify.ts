import type { Side } from "../../lib/case/types.js";
import { disclosedSides, SIDES } from "../../lib/results/tables.js";
import type { RunResult, Summary } from "../../lib/run/result.js";
import { Audit } from "./audit.js";
import { checkDays, type Halves } from "./days.js";
import { checkSummary } from "./summary.js";
import type { Verdict } from "./verdict.js";

/** Audits each side that has both its tables in `result` and its half, with the run's variant, in `halves`. */
export function verifyResult(result: RunResult, halves: Halves): Verdict {
  const { summary } = result;
  const disclosed = disclosedSides(result.tables);
  // A day is checked from the states that the days before it left.
  const startsLate = (summary.range?.from ?? 1) > 1;
  const audited = disclosed.filter((side) => halves[side] !== undefined && !startsLate);
  const audit = new Audit();
  checkSummary(audit, summary);
  const { weymouthResidual, notes } = checkDays(audit, result, {
    gas: audited.includes("gas") ? halves.gas : undefined,
    power: audited.includes("power") ? halves.power : undefined,
    onDay: halves.onDay,
  });
  const unsolvedDays = summary.days
    .filter(({ status }) => status !== "ok")
    .map(({ day, status }) => ({ day, status }));

  let outcome: Verdict["outcome"] = "passed";
  if (audit.findings.violationCount > 0) outcome = "failed";
  else if (audited.length === 0) outcome = "unaudited";
  else if (unsolvedDays.length > 0) outcome = "unsolved";
  return {
    passed: outcome === "passed",
    outcome,
    audited,
    ...(startsLate && { startsLate }),
    ...audit.findings,
    weymouthResidual,
    unsolvedDays,
    notes: [...rangeNotes(summary), ...(startsLate ? [] : scopeNotes(disclosed, audited)), ...notes],
  };
}

function rangeNotes({ range, settings }: Summary): string[] {
  return range ? [`The result holds only days ${range.from} to ${range.to} of ${settings.days}.`] : [];
}

function scopeNotes(disclosed: Side[], audited: Side[]): string[] {
  return SIDES.filter((side) => !audited.includes(side)).map((side) => {
    const reason = disclosed.includes(side)
      ? `the case has no ${side} half`
      : `the result has no ${side} tables`;
    return `The ${side} side${audited.length > 0 ? " and the coupling were" : " was"} not audited: ${reason}.`;
  });
}
