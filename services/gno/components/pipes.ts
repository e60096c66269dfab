import { checkEnds } from "../../../lib/case/checks.js";
import { component, type Reading } from "../../../lib/case/component.js";
import { type Expression, minus, sum, times, type Variable } from "../../../lib/solver/expression.js";
import { column, nonNegative, number, optional, orElse } from "../../../lib/tables/fields.js";
import type { Row, Table, Values } from "../../../lib/tables/table.js";
import type { Pipe } from "../case/types.js";
import type { Frame, HorizonFrame, Meter, Square, Stock } from "../model/network/frame.js";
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

const amount = optional(orElse(nonNegative, undefined));

const PIPE_COLUMNS = {
  ...COLUMNS,
  linepack: column(amount, "Gas held for each unit of mean pressure. Empty or 0: none.", "gas per pressure"),
  linepack_initial: column(
    amount,
    "Gas held before day 1. Empty: day 1 ends as it began, at a level that the GNO chooses.",
    "gas",
  ),
  linepack_final: column(
    amount,
    "The least held when a horizon ends. Empty: what it held before day 1.",
    "gas",
  ),
};

/** The network's list holds the case's pipes, and then its resistors. */
export type Solved = Meter & { pipes: PipeVariables[]; linepacks?: (Stock | undefined)[] };

export const pipes = component({
  table: "pipes",
  noun: "pipe",
  columns: PIPE_COLUMNS,
  read: (table, reading): Pipe[] =>
    readPipes(table, reading).map((pipe, index) => ({ ...pipe, ...readLinepack(table.rows[index]) })),
  results: {
    about:
      "Where a pipe has linepack, `inflow` enters at `from`, `outflow` leaves at `to`, `flow` is their mean, and `linepack` is the gas held at the period's end.",
    columns: ["flow"],
    optionalColumns: ["inflow", "outflow", "linepack"],
    carries: "linepack",
    cells({ flow, pipes, linepacks }: Solved, index) {
      const [mean, stock] = [flow(pipes[index].flow), linepacks?.[index]];
      if (!stock) return { flow: mean };
      const packed = flow(stock.gain);
      return {
        flow: mean,
        inflow: mean + packed / 2,
        outflow: mean - packed / 2,
        linepack: flow(stock.level) * stock.periodHours,
      };
    },
  },
});

function readLinepack(row: Row<Values<typeof PIPE_COLUMNS>>): Partial<Pipe> {
  const { linepack, linepack_initial, linepack_final } = row.values;
  if (linepack) return { linepack, initialLinepack: linepack_initial, finalLinepack: linepack_final };
  for (const key of ["linepack_initial", "linepack_final"] as const) {
    if (linepack === undefined && row.values[key])
      row.report(
        [key, "linepack"],
        "The pipe has no linepack.",
        "Fill in linepack, or leave this cell empty.",
      );
  }
  return {};
}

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

/** Where `carried` keeps what each pipe held before day 1. */
export const FIRST_LINEPACK = "pipes before day 1";

/** A pipe holds `linepack · (p_from + p_to) / 2`. Each of its ends gives half of what it gains. */
export function addLinepack(frame: HorizonFrame, pipe: Pipe): Stock[] | undefined {
  const { id, from, to, linepack, initialLinepack, finalLinepack } = pipe;
  if (!linepack) return undefined;
  const { horizon, amountScale, pressureScale, pressure, inject, carried } = frame;
  const levels = horizon.periods.map((t) =>
    times((linepack * pressureScale) / amountScale / 2, sum(pressure(from, t), pressure(to, t))),
  );
  const last = levels[levels.length - 1];
  const before = carried("pipes", id) ?? initialLinepack;
  const least = finalLinepack ?? initialLinepack ?? carried(FIRST_LINEPACK, id);
  if (least !== undefined) frame.endWith(`pipe ${id}`, last, least);
  const start = before === undefined ? last : before / amountScale;
  return levels.map((level, t) => {
    const gain = minus(level, levels[t - 1] ?? start);
    for (const end of [from, to]) inject(end, t, times(-1 / 2, gain));
    return { level, gain, periodHours: horizon.periodHours };
  });
}
