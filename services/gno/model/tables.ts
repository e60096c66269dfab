import type { GasPlan } from "../../../lib/run/coupling.js";
import type { Expression } from "../../../lib/solver/expression.js";
import type { Square } from "./network/frame.js";
import { activity } from "./network/stations.js";
import type { Delivery } from "./problems/delivery.js";
import type { GasTables } from "./types.js";

/** A day's result rows, in the case's units. */
export function gasTables(deliveries: Delivery[], limits: GasPlan): GasTables {
  const { gas } = deliveries[0].network.period;
  const readers = deliveries.map(readerOf);
  const rows = <Row>(parts: { id: string }[], read: (period: Reader, index: number, t: number) => Row) =>
    readers.flatMap((reader, t) =>
      parts.map(({ id }, index) => ({ period: t + 1, id, ...read(reader, index, t) })),
    );

  return {
    "gas/nodes": rows(gas.nodes, ({ pressure, squares, prices }, n) => ({
      pressure: pressure(squares[n]),
      price: prices[n],
    })),
    "gas/pipes": rows(gas.pipes, ({ flow, pipes }, p) => ({ flow: flow(pipes[p].flow) })),
    "gas/resistors": rows(gas.resistors, ({ flow, pipes }, r) => ({
      flow: flow(pipes[gas.pipes.length + r].flow),
    })),
    "gas/short_pipes": rows(gas.shortPipes, ({ flow, shortPipes }, s) => ({ flow: flow(shortPipes[s]) })),
    "gas/valves": rows(gas.valves, ({ flow, flag, valves }, v) => ({
      flow: flow(valves[v].flow),
      open: flag(valves[v].open),
    })),
    "gas/compressors": rows(gas.compressors, ({ flow, flag, pressure, compressors }, c) => {
      const { modes, fuel } = compressors[c];
      const { inlet, outlet } = modes.find(({ active }) => flag(active)) ?? modes[0];
      const ratio = pressure(inlet) > 0 ? pressure(outlet) / pressure(inlet) : gas.compressors[c].minRatio;
      return { flow: flow(compressors[c].flow), ratio, fuel: flow(fuel) };
    }),
    "gas/regulators": rows(gas.regulators, ({ flow, flag, regulators }, r) => ({
      flow: flow(regulators[r].flow),
      open: flag(activity(regulators[r])),
    })),
    "gas/wells": rows(gas.wells, ({ flow, wells }, w) => ({ output: flow(wells[w].output) })),
    "gas/loads": rows(gas.loads, ({ flow, shortfalls, period: { demand } }, l) => ({
      demand: demand[l],
      served: demand[l] - Math.max(0, flow(shortfalls[l])),
    })),
    "gas/offtakes": rows(gas.offtakes, ({ delivered }, unit, t) => ({
      limit: limits[unit][t],
      delivered: delivered[unit],
    })),
  };
}

type Reader = ReturnType<typeof readerOf>;

function readerOf({ network, solution, prices, delivered }: Delivery) {
  const { flowScale, pressureScale } = network.period;
  return {
    ...network,
    prices,
    delivered,
    flow(scaled: Expression): number {
      const value = solution.value(scaled);
      return Math.abs(value) < 1e-12 ? 0 : value * flowScale;
    },
    flag: (binary: Expression) => Math.abs(Math.round(solution.value(binary))),
    pressure: ({ value }: Square) => Math.sqrt(Math.max(0, solution.value(value))) * pressureScale,
  };
}
