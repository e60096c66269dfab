import type { GasCase } from "../../../services/gno/case/types.js";
import type { GasPeriod } from "./period.js";

/**
 * `L_t = linepack · (p_from + p_to) / 2`, `L_t − L_(t−1) = h · (inflow − outflow)` and
 * `flow = (inflow + outflow) / 2`. `before[i]` is what `pipes[i]` held when the period began.
 */
export function checkLinepack(period: GasPeriod, before: number[]): void {
  const { pipes, squaredPressure, horizon, flowFloor, amountFloor } = period;
  for (const [i, { part, stated, flow, inflow, outflow, linepack, audit }] of pipes.entries()) {
    if (!stated) continue;
    const meanPressure = (squaredPressure(part.from) ** 0.5 + squaredPressure(part.to) ** 0.5) / 2;
    const conserved = before[i] + horizon.periodHours * (inflow - outflow);
    if (part.out) audit.equal("outage", "The inflow while it is out", inflow, 0, flowFloor);
    else audit.equal("linepack", "The linepack", linepack, (part.linepack ?? 0) * meanPressure, amountFloor);
    audit.equal(
      "conservation",
      "After its inflow and outflow, the linepack",
      linepack,
      conserved,
      amountFloor,
    );
    audit.equal("mean-flow", "The flow", flow, (inflow + outflow) / 2, flowFloor);
  }
}

/**
 * A pipe with no `linepack_initial` starts with what it holds when the first horizon ends. Under look-ahead that is
 * not in the result, so the start is what the first period implies, and has only to fit the pressure limits.
 */
export function linepackBeforeDayOne(
  periods: GasPeriod[],
  { nodes }: GasCase,
  looksAhead: boolean,
  delivered: boolean,
): number[] {
  const [{ pipes, horizon, amountFloor }, last] = [periods[0], periods[periods.length - 1]];
  const nodeOf = new Map(nodes.map((node) => [node.id, node]));
  return pipes.map(({ part, inflow, outflow, linepack, audit }, i) => {
    const perPressure = part.linepack;
    if (!perPressure) return 0;
    if (part.initialLinepack !== undefined) return part.initialLinepack;
    if (!looksAhead) return last.pipes[i].linepack;
    const implied = linepack - horizon.periodHours * (inflow - outflow);
    const [least, most] = (["minPressure", "maxPressure"] as const).map(
      (limit) =>
        (perPressure * ((nodeOf.get(part.from)?.[limit] ?? 0) + (nodeOf.get(part.to)?.[limit] ?? 0))) / 2,
    );
    if (delivered)
      audit.within("conservation", "The linepack before day 1", implied, [least, most], amountFloor);
    return implied;
  });
}
