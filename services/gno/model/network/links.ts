import { type Expression, minus, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Link, Pipe } from "../../case/types.js";
import { type Frame, type Square, SWITCHED_FLOW } from "./frame.js";

/** A pipe or a resistor. A solver adds eq. 2, `resistance · flow · abs(flow) = from − to`, in its own form. */
export interface PipeVariables {
  flow: Variable;
  from: Square;
  to: Square;
  resistance: number;
  maxFlow: number;
}

export function dropOf({ from, to }: PipeVariables): Expression {
  return minus(from.value, to.value);
}

/** A flow in either direction, within its cap (§5.2). */
function addFlow({ model, period, inject, limits }: Frame, kind: string, link: Link): Variable {
  const max = link.maxFlow / period.flowScale;
  const flow = model.variable({ min: -max, max });
  const cap = `${kind} ${link.id} flow_max ${link.maxFlow}`;
  if (max < Infinity) limits.push({ on: flow, lower: cap, upper: cap });
  inject(link.from, times(-1, flow));
  inject(link.to, flow);
  return flow;
}

export function addPipe(frame: Frame, kind: "pipe" | "resistor", pipe: Pipe): PipeVariables {
  const { flowScale, pressureScale } = frame.period;
  return {
    flow: addFlow(frame, kind, pipe),
    from: frame.square(pipe.from),
    to: frame.square(pipe.to),
    resistance: (flowScale / (pipe.weymouth * pressureScale)) ** 2,
    maxFlow: pipe.maxFlow / flowScale,
  };
}

export function addShortPipe(frame: Frame, link: Link): Variable {
  frame.model.equal(frame.square(link.from).value, frame.square(link.to).value);
  return addFlow(frame, "short pipe", link);
}

/** Open, a valve is a short pipe. Closed, it carries nothing and leaves the pressures free. */
export function addValve(frame: Frame, valve: Link): { flow: Variable; open: Variable } {
  const { model } = frame;
  const [from, to] = [frame.square(valve.from), frame.square(valve.to)];
  const flow = addFlow(frame, "valve", valve);
  const open = model.binary();
  model.atMost(flow, times(SWITCHED_FLOW, open));
  model.atLeast(flow, times(-SWITCHED_FLOW, open));
  model.atMost(minus(from.value, to.value), times(from.max - to.min, minus(1, open)));
  model.atMost(minus(to.value, from.value), times(to.max - from.min, minus(1, open)));
  frame.choices.push({ modes: [{ active: open, carried: flow }], mayClose: true });
  return { flow, open };
}
