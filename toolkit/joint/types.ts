import type { PowerSchedule } from "../../services/eno/model/types.js";
import type { GasDispatch } from "../../services/gno/model/types.js";

export interface JointDay {
  schedule: PowerSchedule;
  dispatch: GasDispatch;
  /** False when the search ended before any schedule could be delivered. */
  converged: boolean;
}

export interface JointAttempt extends JointDay {
  /** Whether the whole horizon, with its look-ahead, has a schedule that can be delivered. */
  found: boolean;
}
