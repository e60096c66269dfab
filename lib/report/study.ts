import type { Method } from "../run/settings.js";

/** What a study found. Its statistics take only the scenarios that passed the verifier. */
export interface StudyAnswers {
  case: string;
  currency?: string;
  /** The cost that the methods minimised. */
  cost: "electricityCost" | "systemCost";
  total: number;
  /** How many have not been run yet. */
  pending: number;
  methods: MethodAnswer[];
  pairs: PairedDifference[];
  worst: (Listed & { cost: number; loadShed: number; passed: boolean })[];
  /** The first of those that have no valid schedule. */
  invalid: (Listed & { status: string; reason?: string })[];
}

interface Listed {
  name: string;
  method: Method;
  /** The folder of its full result, from the study's. */
  result?: string;
}

/** A mean or a chance with its 95% confidence interval. The mean of one value has no interval. */
export interface Estimate {
  value: number;
  interval?: [number, number];
}

export interface MethodAnswer {
  method: Method;
  finished: number;
  passed: number;
  /** Absent where no scenario passed. */
  figures?: {
    cost: Estimate;
    /** From the lowest cost, at 0, to the highest, at 100. */
    costPercentiles: number[];
    chanceOfShedding: Estimate;
    /** MWh, over all scenarios and over those that shed load. */
    loadShed: Estimate;
    loadShedIfAny?: number;
  };
}

/** `method` less `against`, over the scenarios that both passed. */
export interface PairedDifference {
  method: Method;
  against: Method;
  count: number;
  cost: Estimate;
  loadShed: Estimate;
}
