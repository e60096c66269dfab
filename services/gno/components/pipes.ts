import { checkEnds } from "../../../lib/case/checks.js";
import { component, type Reading } from "../../../lib/case/component.js";
import { type Expression, minus, type Variable } from "../../../lib/solver/expression.js";
import { column, number } from "../../../lib/tables/fields.js";
import type { Table, Values } from "../../../lib/tables/table.js";
import type { Pipe } from "../case/types.js";
import type { Frame, Meter, Square } from "../model/network/frame.js";
import { addFlow, ENDS, FLOW_MAX, linkOf } from "./link.js";

const COLUMNS = {
  ...ENDS,
  weymouth: column(
    number({ above: 0 }),
    "`C` in `F·abs(F) = C²·(p_from² − p_to²)`. Above 0.",
    "gas/h per pressure",
  ),
  flow_max: FLOW_MAX,
};

/** The network's list holds the case's pipes, and then its resistors. */
export type Solved = Meter & { pipes: PipeVariables[] };

export const pipes = component({
  table: "pipes",
  noun: "pipe",
  columns: COLUMNS,
  read: readPipes,
  results: {
    columns: ["flow"],
    cells: ({ flow, pipes }: Solved, index) => ({ flow: flow(pipes[index].flow) }),
  },
});

/** A resistor obeys the same law as a pipe. */
export const resistors = component({
  table: "resistors",
  noun: "resistor",
  columns: COLUMNS,
  read: readPipes,
  results: {
    rare: true,
    columns: ["flow"],
    cells: ({ flow, pipes, period }: Solved, index) => ({
      flow: flow(pipes[period.gas.pipes.length + index].flow),
    }),
  },
});

function readPipes(table: Table<Values<typeof COLUMNS>>, { tables }: Reading): Pipe[] {
  checkEnds(table, tables.nodes);
  return table.rows.map(({ values }) => ({ ...linkOf(values), weymouth: values.weymouth }));
}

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
