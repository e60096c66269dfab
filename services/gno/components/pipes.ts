import { itemAt } from "../../../lib/case/changes.js";
import { checkEnds } from "../../../lib/case/checks.js";
import { component, type Reading } from "../../../lib/case/component.js";
import { type Expression, minus, sum, times, type Variable } from "../../../lib/solver/expression.js";
import { column, nonNegative, number, optional, orElse } from "../../../lib/tables/fields.js";
import { quote } from "../../../lib/tables/names.js";
import type { Row, Table, Values } from "../../../lib/tables/table.js";
import type { Pipe } from "../case/types.js";
import type { Frame, HorizonFrame, Meter, Square, Stock } from "../model/network/frame.js";
import { addFlow, ENDS, FLOW_MAX, linkOf, SHUT } from "./link.js";
import type { nodes } from "./nodes.js";

const COLUMNS = {
  ...ENDS,
  weymouth: column(
    number({ above: 0 }),
    "`C` in `F·abs(F) = C²·(p_from² − p_to²)`. Above 0.",
    "gas/h per pressure",
  ),
  flow_max: FLOW_MAX,
};

const PIPE_CHANGES = { columns: { weymouth: "lower", flow_max: "lower" }, outage: SHUT } as const;

const amount = (empty: string) => optional(orElse(nonNegative, undefined, empty));

/** The share by which a content may pass its pressure limits through rounding. */
const ROUNDING = 1e-9;

const PIPE_COLUMNS = {
  ...COLUMNS,
  linepack: column(
    amount("0"),
    "Gas held for each unit of mean pressure. Above 0, it needs a `pressure_max` at both ends.",
    "gas per pressure",
  ),
  linepack_initial: column(
    amount("cyclic"),
    "Gas held before day 1. A cyclic pipe ends day 1 as it began, at a level that the GNO chooses.",
    "gas",
  ),
  linepack_final: column(amount("as before day 1"), "The least held when a horizon ends.", "gas"),
  sound_speed: column(
    optional(orElse(number({ min: 50 }), undefined, "none")),
    "`√(ZRT/M)` of its gas, at least 50; about 350 for natural gas. It is needed where the ends differ in `elevation`.",
    "m/s",
  ),
};

/** The network's list holds the case's pipes, and then its resistors. */
export type Solved = Meter & { pipes: PipeVariables[]; linepacks?: (Stock | undefined)[] };

export const pipes = component({
  table: "pipes",
  noun: "pipe",
  columns: PIPE_COLUMNS,
  changes: { ...PIPE_CHANGES, outage: { ...SHUT, means: `${SHUT.means} It keeps its linepack.` } },
  read(table, reading): Pipe[] {
    const read = readPipes(table, reading);
    checkLinepack(table, reading.tables.nodes as NodeTable);
    checkSlopes(table, reading.tables.nodes as NodeTable);
    return read.map((pipe, index) => {
      const row = table.rows[index];
      const soundSpeed = row.values.sound_speed;
      return { ...pipe, ...readLinepack(row), ...(soundSpeed !== undefined && { soundSpeed }) };
    });
  },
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

type NodeTable = Table<Values<typeof nodes.columns>>;

/** The pressure limits at a pipe's ends must bound what it holds, and allow its stated contents. */
function checkLinepack(table: Table<Values<typeof PIPE_COLUMNS>>, { rows }: NodeTable): void {
  const nodeOf = new Map(rows.map(({ values }) => [values.id, values]));
  for (const row of table.rows) {
    const { from, to, linepack = 0, linepack_initial } = row.values;
    const [start, end] = [nodeOf.get(from), nodeOf.get(to)];
    if (!(linepack > 0 && start && end)) continue;
    const unlimited = [start, end].find((node) => node.pressure_max === Infinity);
    if (unlimited) {
      row.report(
        "linepack",
        `Node ${quote(unlimited.id)} has no pressure_max, so nothing limits what this pipe holds.`,
        "Give it one in nodes.csv, or leave linepack empty.",
      );
    }
    const least = (linepack * (start.pressure_min + end.pressure_min)) / 2;
    const most = (linepack * (start.pressure_max + end.pressure_max)) / 2;
    const refuse = (key: "linepack_initial" | "linepack_final", bound: string, content: number) =>
      row.report(
        [key, "linepack"],
        `${key} is ${row.values[key]}, but its ends' pressure limits let the pipe hold ${bound} ${Number(content.toPrecision(10))}.`,
        "Give an amount of gas, which is linepack times the mean pressure, or leave the cell empty.",
      );
    if ((linepack_initial ?? least) < (1 - ROUNDING) * least)
      refuse("linepack_initial", "no less than", least);
    for (const key of ["linepack_initial", "linepack_final"] as const) {
      if ((row.values[key] ?? 0) > (1 + ROUNDING) * most) refuse(key, "no more than", most);
    }
  }
}

/** What a column of gas weighs follows from its speed of sound, so a pipe that is not level needs one. */
function checkSlopes(table: Table<Values<typeof PIPE_COLUMNS>>, { rows }: NodeTable): void {
  const elevations = new Map(rows.map(({ values }) => [values.id, values.elevation ?? 0]));
  for (const row of table.rows) {
    const [start, end] = [row.values.from, row.values.to].map((node) => elevations.get(node));
    if (start === undefined || end === undefined || row.values.sound_speed !== undefined) continue;
    if (Math.abs(end - start) > 0) {
      row.report(
        ["sound_speed", "from", "to"],
        `The pipe's ends are at elevations of ${start} and ${end} m, but it has no sound_speed.`,
        "Give it one in m/s, which is about 350 for natural gas.",
      );
    }
  }
}

/** A resistor obeys the same law as a level pipe. */
export const resistors = component({
  table: "resistors",
  noun: "resistor",
  columns: COLUMNS,
  changes: PIPE_CHANGES,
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

/** A pipe or a resistor. A solver adds eq. 2, `resistance · flow · abs(flow) = dropOf(pipe)`, in its own form. */
export interface PipeVariables {
  flow: Variable;
  from: Square;
  to: Square;
  resistance: number;
  /** What each end's squared pressure counts for, where the pipe is not level. Neither is above 1. */
  weights?: Weights;
  maxFlow: number;
  /** It is shut, so eq. 2 ties no pressures: its `to` is its `from`, which leaves `0 = 0`. */
  out?: true;
}

type Weights = readonly [from: number, to: number];

export const LEVEL: Weights = [1, 1];

/** m/s². */
const GRAVITY = 9.80665;

/** The part of the drop in squared pressure that drives the flow. */
export function dropOf({ from, to, weights }: PipeVariables): Expression {
  if (!weights) return minus(from.value, to.value);
  return minus(times(weights[0], from.value), times(weights[1], to.value));
}

export function addPipe(frame: Frame, kind: "pipe" | "resistor", pipe: Pipe): PipeVariables {
  const { flowScale, pressureScale } = frame.period;
  const level = {
    flow: addFlow(frame, kind, pipe),
    from: frame.square(pipe.from),
    to: frame.square(pipe.out ? pipe.from : pipe.to),
    resistance: (flowScale / (pipe.weymouth * pressureScale)) ** 2,
    maxFlow: pipe.maxFlow / flowScale,
    out: pipe.out,
  };
  if (pipe.out || !pipe.soundSpeed) return level;
  const rise = frame.elevation(pipe.to) - frame.elevation(pipe.from);
  return inclined(level, (2 * GRAVITY * rise) / pipe.soundSpeed ** 2);
}

/**
 * Eq. 2 on an even slope is `π_from − eˢ·π_to = resistance · (eˢ − 1)/s · flow · abs(flow)`. An uphill pipe's is
 * divided by `eˢ`, so that no drop is larger than a level pipe's could be, whichever way the pipe is written.
 */
function inclined(level: PipeVariables, s: number): PipeVariables {
  if (s === 0) return level;
  const size = Math.abs(s);
  const lowerEnd = Math.exp(-size);
  return {
    ...level,
    resistance: level.resistance * (-Math.expm1(-size) / size),
    weights: s > 0 ? [lowerEnd, 1] : [1, lowerEnd],
  };
}

/** Where `carried` keeps what each pipe held before day 1. */
export const FIRST_LINEPACK = "pipes before day 1";

/** A pipe holds `linepack · (p_from + p_to) / 2`. Each of its ends gives half of what it gains. Shut, it keeps its gas. */
export function addLinepack(frame: HorizonFrame, pipe: Pipe): Stock[] | undefined {
  const { id, from, to, linepack, initialLinepack, finalLinepack } = pipe;
  if (!linepack) return undefined;
  const { horizon, amountScale, pressureScale, pressure, inject, carried } = frame;
  const byPressure = horizon.periods.map((t) =>
    times((linepack * pressureScale) / amountScale / 2, sum(pressure(from, t), pressure(to, t))),
  );
  const before = carried("pipes", id) ?? initialLinepack;
  const shut = horizon.periods.map((t) => itemAt(pipe, horizon.elapsed + t).out);
  // A cyclic day starts with what the pipe holds when it is last open.
  const start =
    before === undefined ? (byPressure.findLast((_, t) => !shut[t]) ?? byPressure[0]) : before / amountScale;
  const levels: Expression[] = [];
  for (const t of horizon.periods) levels.push(shut[t] ? (levels[t - 1] ?? start) : byPressure[t]);
  const last = levels[levels.length - 1];
  const least = finalLinepack ?? initialLinepack ?? carried(FIRST_LINEPACK, id);
  if (least !== undefined) frame.endWith(`pipe ${id}`, last, least);
  return levels.map((level, t) => {
    const gain = minus(level, levels[t - 1] ?? start);
    for (const end of [from, to]) inject(end, t, times(-1 / 2, gain));
    return { level, gain, periodHours: horizon.periodHours };
  });
}
