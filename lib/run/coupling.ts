import { total } from "../numbers.js";

/** Gas per hour, never negative: `plan[unit][t]`, with rows in the order of `couplingsOf` and periods from 0. */
export type GasPlan = number[][];

/** `Σ weights[unit] · gas[unit][t] ≤ bound`. Negative weights state a minimum take. */
export interface SharedLimit {
  t: number;
  weights: number[];
  bound: number;
}

/** `Σ weight · gas[unit][t] ≤ bound` over its terms, which may lie in any periods. */
export interface SpanningLimit {
  terms: { t: number; unit: number; weight: number }[];
  bound: number;
}

/** What the GNO allows for a day. Only the `shared` method fills `shared`. */
export interface GasOffer {
  limits: GasPlan;
  shared: SharedLimit[];
  /** Absent where there are none. */
  spanning?: SpanningLimit[];
}

/** An offer's shared limits of both kinds, in the form that can state either. */
export function allSharedLimits({ shared, spanning = [] }: Omit<GasOffer, "limits">): SpanningLimit[] {
  const withinPeriods = shared.map(({ t, weights, bound }) => ({
    terms: weights.map((weight, unit) => ({ t, unit, weight })),
    bound,
  }));
  return [...withinPeriods, ...spanning];
}

/** The offer for an ENO that cannot read limits that span periods. */
export function withoutSpanning({ limits, shared }: GasOffer): GasOffer {
  return { limits, shared };
}

/** A plan for the day alone, followed by no gas until it has this many periods. */
export function padded(plan: GasPlan, periods: number): GasPlan {
  return plan.map((gas) => Array.from({ length: periods }, (_, t) => gas[t] ?? 0));
}

/**
 * What limits leave to the first `dayPeriods` periods. Their later terms move into the bound, at the gas that is
 * `planned` there or else at none. A limit with no term in the day goes.
 */
export function limitsWithinDay(
  limits: SpanningLimit[],
  dayPeriods: number,
  planned?: GasPlan,
): SpanningLimit[] {
  return limits.flatMap(({ terms, bound }) => {
    const own = terms.filter(({ t }) => t < dayPeriods);
    const later = terms.filter(({ t }) => t >= dayPeriods);
    const taken = total(later.map(({ t, unit, weight }) => weight * (planned?.[unit][t] ?? 0)));
    return own.length > 0 ? [{ terms: own, bound: bound - taken }] : [];
  });
}
