import { resultTables } from "../../../lib/case/component-results.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import type { Expression } from "../../../lib/solver/expression.js";
import { GAS_COMPONENTS } from "../components/index.js";
import type { Square } from "./network/frame.js";
import { gasAt } from "./period.js";
import type { Delivery } from "./problems/delivery.js";
import type { GasTables } from "./types.js";

/** A day's result rows, in the case's units. */
export function gasTables(deliveries: Delivery[], limits: GasPlan): GasTables {
  const { gas } = deliveries[0].network.period;
  const readers = deliveries.map((delivery, t) => ({ ...readerOf(delivery), offered: gasAt(limits, t) }));
  const readerAt = (t: number) => readers[t];
  return resultTables("gas", GAS_COMPONENTS, gas, [...readers.keys()], readerAt) as GasTables;
}

function readerOf({ network, solution, prices, delivered }: Delivery) {
  const { flowScale, pressureScale, plainPressures } = network.period;
  return {
    ...network,
    prices,
    delivered,
    flow(scaled: Expression): number {
      const value = solution.value(scaled);
      return Math.abs(value) < 1e-12 ? 0 : value * flowScale;
    },
    flag: (binary: Expression) => Math.abs(Math.round(solution.value(binary))),
    pressure({ value }: Square): number {
      const held = Math.max(0, solution.value(value));
      return (plainPressures ? held : Math.sqrt(held)) * pressureScale;
    },
  };
}
