export const ExitCode = {
  done: 0,
  failed: 1,
  badInput: 2,
  /** Finished, but a day is infeasible or did not converge. */
  unsolvedDay: 3,
} as const;
