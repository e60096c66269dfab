import { total } from "../../../lib/numbers.js";
import { horizonOf, profileAt, withinDay } from "../../../lib/time/horizon.js";
import type { GasCase } from "../../../services/gno/case/types.js";
import type { DayRows } from "../rows.js";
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
  const loads = rows.read("gas/loads", gas.loads);
  const offtakes = rows.read(
    "gas/offtakes",
    gas.offtakes.map((offtake, i) => ({ ...offtake, ...contract.units[i] })),
  );
  if (!rows.sound) return undefined;

  const horizon = horizonOf(contract, { day });
  return withinDay(horizon, horizon.periods).map((t) => {
    const squares = new Map(nodes[t].map(({ part, pressure }) => [part.id, pressure ** 2]));
    return {
      horizon,
      nodes: nodes[t],
      pipes: [...pipes[t], ...resistors[t]],
      shortPipes: shortPipes[t],
      valves: valves[t],
      compressors: compressors[t],
      regulators: regulators[t],
      wells: wells[t],
      loads: loads[t].map((row) => ({
        ...row,
        wanted: row.part.demand * profileAt(horizon, row.part.profile, t),
      })),
      offtakes: offtakes[t],
      squaredPressure: (node: string) => squares.get(node) ?? Number.NaN,
      largestSquare: [...squares.values()].reduce((a, b) => Math.max(a, b), Number.MIN_VALUE),
      flowFloor: gasFloor(total(wells[t].map(({ output }) => Math.abs(output)))),
    };
  });
}
