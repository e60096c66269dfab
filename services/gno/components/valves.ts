import { component } from "../../../lib/case/component.js";
import { minus, times, type Variable } from "../../../lib/solver/expression.js";
import type { Link } from "../case/types.js";
import { type Frame, type Meter, SWITCHED_FLOW } from "../model/network/frame.js";
import { addFlow, LINK_CHANGES, LINK_COLUMNS, readLinks } from "./link.js";

export interface ValveVariables {
  flow: Variable;
  open: Variable;
}

export const valves = component({
  table: "valves",
  noun: "valve",
  about:
    "An open valve is a short pipe; a closed one carries nothing and leaves the pressures free. The solver chooses each valve's state in each period.",
  columns: LINK_COLUMNS,
  changes: LINK_CHANGES,
  read: readLinks,
  results: {
    rare: true,
    about: "`open` is 0 or 1.",
    columns: ["flow", "open"],
    cells: ({ flow, flag, valves, period }: Meter & { valves: ValveVariables[] }, index) => ({
      flow: flow(valves[index].flow),
      open: period.gas.valves[index].out ? 0 : flag(valves[index].open),
    }),
  },
});

/** Open, a valve is a short pipe. Closed, it carries nothing and leaves the pressures free. */
export function addValve(frame: Frame, valve: Link): ValveVariables {
  const { model } = frame;
  const [from, to] = [frame.square(valve.from), frame.square(valve.to)];
  const flow = addFlow(frame, "valve", valve);
  const open = model.binary();
  model.atMost(flow, times(SWITCHED_FLOW, open));
  model.atLeast(flow, times(-SWITCHED_FLOW, open));
  if (!valve.out) {
    model.atMost(minus(from.value, to.value), times(from.max - to.min, minus(1, open)));
    model.atMost(minus(to.value, from.value), times(to.max - from.min, minus(1, open)));
  }
  frame.choices.push({ modes: [{ active: open, carried: flow }], mayClose: true });
  return { flow, open };
}
