import { RELATIVE } from "./tolerances.js";
import type { Place, Rule, Violation } from "./verdict.js";

const MAX_LISTED = 1000;

export interface Findings {
  checks: number;
  violationCount: number;
  violations: Violation[];
}

/** Enough digits to show any miss that the tolerances do not allow. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(9)));
}

export function exceeds(value: number, bound: number, floor: number): boolean {
  // Negated so that NaN fails.
  return !(value <= bound || value - bound <= Math.max(floor, RELATIVE * Math.abs(bound)));
}

/** Makes checks at one place of a result, and records those that fail. */
export class Audit {
  constructor(
    readonly findings: Findings = { checks: 0, violationCount: 0, violations: [] },
    private readonly place: Place = {},
  ) {}

  at(place: Place): Audit {
    return new Audit(this.findings, { ...this.place, ...place });
  }

  require(rule: Rule, holds: boolean, message: () => string): boolean {
    this.findings.checks++;
    if (!holds && ++this.findings.violationCount <= MAX_LISTED) {
      this.findings.violations.push({ rule, ...this.place, message: message() });
    }
    return holds;
  }

  atMost(rule: Rule, what: string, value: number, max: number, floor: number): void {
    const message = () => `${what} is ${figure(value)}, above its limit of ${figure(max)}.`;
    this.require(rule, !exceeds(value, max, floor), message);
  }

  atLeast(rule: Rule, what: string, value: number, min: number, floor: number): void {
    const message = () => `${what} is ${figure(value)}, below its minimum of ${figure(min)}.`;
    this.require(rule, !exceeds(-value, -min, floor), message);
  }

  within(rule: Rule, what: string, value: number, [min, max]: [number, number], floor: number): void {
    this.atLeast(rule, what, value, min, floor);
    this.atMost(rule, what, value, max, floor);
  }

  equal(rule: Rule, what: string, value: number, expected: number, floor: number): void {
    const holds = !exceeds(value, expected, floor) && !exceeds(-value, -expected, floor);
    this.require(rule, holds, () => `${what} is ${figure(value)}, and should be ${figure(expected)}.`);
  }
}
