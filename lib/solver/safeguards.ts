/** What guards against HiGHS's known failures. docs/solver.md explains them. */

/**
 * A MIP whose bound or infeasibility is believed is not presolved. Where presolve finds that a continuous variable
 * must be whole, it keeps a fractional bound that it had derived for it, and then tightens rows as if that bound
 * were whole too. With `stop ≤ 20/175` it turns `on + stop ≤ 1` into `on + stop ≤ 20/175`, and so cuts off the optimum.
 * Without presolve, the feasibility jump has also ended a search with a false proof, so it is off too.
 */
export const PROOF = { presolve: "off", mip_heuristic_run_feasibility_jump: false };

/** For the first of many LPs, presolve takes longer than it saves. */
export const NO_PRESOLVE = { presolve: "off" };

/** An LP that takes this many simplex iterations for each row and column is going round in circles. */
export const CYCLING = 50;

/** HiGHS's own tolerance on a row. */
export const ROW_TOLERANCE = 1e-7;

/** A limit on nodes may end a search before it has any point. It then goes on for its first, but not for ever. */
const FIRST_POINT = { mip_max_nodes: 20_000, mip_max_improving_sols: 1 };

/** Other ways to solve a model that gave no answer, in order. Each starts with no basis. */
export const RETRIES: Record<"lp" | "mip", Record<string, string | number>[]> = {
  lp: [
    {},
    { presolve: "on" },
    { presolve: "off", simplex_strategy: 4, simplex_scale_strategy: 4 },
    { presolve: "off", solver: "ipm", ipm_iteration_limit: 500 },
    { presolve: "on", solver: "ipm", ipm_iteration_limit: 500 },
  ],
  mip: [FIRST_POINT, { ...FIRST_POINT, random_seed: 1, mip_lp_solver: "ipm" }],
};
