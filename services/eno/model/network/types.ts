import type { Solution } from "../../../../lib/solver/solution.js";
import type { Line } from "../../case/types.js";

/** Eq. 22-26 for one period, inside a model. Lists are in the order of the case's lines or buses. */
export interface Network {
  /** Adds the limits of lines loaded past the fraction `loading`, and says whether any of them was broken. */
  refine(solution: Solution, loading: number): boolean;
  flows(solution: Solution): number[];
  /** What one more MW of demand costs. The solution must be an LP's. */
  prices(solution: Solution): number[];
  /** Only under N-1 security. */
  security?: Security;
}

/** Lines by their places among the grid's branches, each with a weight. */
export type WeightedLines = [line: number, weight: number][];

/** A network of the lines in service, to which further limits can be added. */
export interface GridNetwork extends Network {
  /** Keeps `Σ weight · flow` within `± limit`. The prices take that in. */
  limitSum(lines: WeightedLines, limit: number): void;
}

/** Prepares a grid, whose branches are these `lines`, and gives what secures the network of each period that has it. */
export type Guard = (grid: Grid, lines: Line[]) => (network: GridNetwork) => Network;

export interface Security {
  /** The ids of the lines whose loss would split an island, and so is not guarded against. */
  skipped: string[];
  /** The lines that the loss of another would take to their emergency limits. */
  binding(solution: Solution): { id: string; lost: string; limit: number }[];
}

/** A line by the places of its buses: `flow · reactance = angle_from − angle_to − shift`. */
export interface Branch {
  from: number;
  to: number;
  reactance: number;
  limit: number;
  minFlow?: number;
  maxFlow?: number;
  shift: number;
}

export interface Grid {
  branches: Branch[];
  /** For each bus, the reference bus of its island. */
  referenceOf: number[];
}
