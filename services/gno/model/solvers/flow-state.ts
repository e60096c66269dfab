import type { Solution } from "../../../../lib/solver/solution.js";
import { dropOf } from "../../components/pipes.js";
import type { GasNetwork } from "../network/network.js";
import type { FlowState } from "../types.js";
import { settingOf } from "./switches.js";

export type { FlowState };

export function flowState({ period, pipes, choices }: GasNetwork, solution: Solution): FlowState {
  return {
    flows: pipes.map(({ flow }) => solution.value(flow) * period.flowScale),
    switches: choices.map((choice) => settingOf(choice, solution)),
  };
}

/** The largest error in eq. 2 or in a soft pressure limit, as a share of the largest squared pressure. */
export function residualOf({ pipes, squares, breaches }: GasNetwork, solution: Solution): number {
  let error = breaches.reduce((most, breach) => Math.max(most, solution.value(breach)), 0);
  for (const pipe of pipes) {
    const flow = solution.value(pipe.flow);
    error = Math.max(error, Math.abs(pipe.resistance * flow * Math.abs(flow) - solution.value(dropOf(pipe))));
  }
  return error / squares.reduce((most, { value }) => Math.max(most, solution.value(value)), 1e-9);
}
