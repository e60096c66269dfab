import { total } from "../../../lib/numbers.js";
import { horizonOf, profileAt, withinDay } from "../../../lib/time/horizon.js";
import type { GasCase, Pipe } from "../../../services/gno/case/types.js";
import type { DayRows, Row } from "../rows.js";
import { gasFloor } from "../tolerances.js";

export type GasPeriod = NonNullable<ReturnType<typeof readGasPeriods>>[number];

/** One day's gas rows by period, with the scales that their tolerances rest on. None if rows are faulty. */
export function readGasPeriods(rows: DayRows, gas: GasCase, day: number) {
  const { contract } = gas;
  const nodes = rows.read("gas/nodes", gas.nodes);
  const pipes = rows.read("gas/pipes", gas.pipes);
  const resistors = rows.read("gas/resistors", gas.resistors);
  const shortPipes = rows.read("gas/short_pipes", gas.shortPipes);
  const valves = rows.read("gas/valves", gas.valves);
  const compressors = rows.read("gas/compressors", gas.compressors);
  const regulators = rows.read("gas/regulators", gas.regulators);
  const wells = rows.read("gas/wells", gas.wells);
  const stores = rows.read("gas/storage", gas.storage ?? []);
  const loads = rows.read("gas/loads", gas.loads);
  const offtakes = rows.read(
    "gas/offtakes",
    gas.offtakes.map((offtake, i) => ({ ...offtake, ...contract.units[i] })),
  );
  for (const row of pipes.flat()) if (row.part.linepack) rows.requireOptionalCells("gas/pipes", row);
  const injections = rows.read(
    "gas/injections",
    (contract.injections ?? []).map((terms, i) => ({ node: "", ...gas.injections?.[i], ...terms })),
  );
  if (!rows.sound) return undefined;

  const horizon = horizonOf(contract, { day });
  return withinDay(horizon, horizon.periods).map((t) => {
    const squares = new Map(nodes[t].map(({ part, pressure }) => [part.id, pressure ** 2]));
    const allPipes = [...pipes[t], ...resistors[t]].map(withBothEnds);
    const throughput = total([
      ...injections[t].map(({ injected }) => Math.abs(injected)),
      ...wells[t].map(({ output }) => Math.abs(output)),
      ...stores[t].map(({ withdrawal }) => Math.max(0, withdrawal)),
      ...allPipes.map(({ inflow, outflow }) => Math.max(0, outflow - inflow)),
    ]);
    return {
      horizon,
      nodes: nodes[t],
      pipes: allPipes,
      shortPipes: shortPipes[t],
      valves: valves[t],
      compressors: compressors[t],
      regulators: regulators[t],
      wells: wells[t].map((row) => {
        const { minOutput, maxOutput, profile } = row.part;
        const most = profile ? maxOutput * profileAt(horizon, profile, t) : maxOutput;
        return { ...row, most, least: profile ? Math.min(minOutput, most) : minOutput };
      }),
      stores: stores[t],
      loads: loads[t].map((row) => ({
        ...row,
        wanted: row.part.demand * profileAt(horizon, row.part.profile, t),
      })),
      offtakes: offtakes[t],
      injections: injections[t],
      squaredPressure: (node: string) => squares.get(node) ?? Number.NaN,
      largestSquare: [...squares.values()].reduce((a, b) => Math.max(a, b), Number.MIN_VALUE),
      flowFloor: gasFloor(throughput),
      amountFloor: gasFloor(throughput * horizon.periodHours),
    };
  });
}

/** A pipe that does not state its linepack holds nothing, and has one flow from end to end. */
function withBothEnds(row: Row<"gas/pipes", Pipe>) {
  const { flow, inflow = flow, outflow = flow, linepack = 0 } = row;
  const stated = (row.inflow ?? row.outflow ?? row.linepack) !== undefined;
  return { ...row, inflow, outflow, linepack, stated };
}
