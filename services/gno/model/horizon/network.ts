import { type Expression, minus, sum, type Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import { horizonOf } from "../../../../lib/time/horizon.js";
import { addLinepack, addPressures, addStore } from "../../components/index.js";
import type { HorizonFrame } from "../network/frame.js";
import { addGasNetwork } from "../network/network.js";
import { gasPeriods } from "../period.js";
import type { GasDay } from "../types.js";

/** How a model treats the pressure limits. */
export type PressureLimits =
  /** Keeps just inside them, so that sub-problem B has room to find again what this model offers. */
  | "inside"
  | "exact"
  /** Breaks them at a penalty, for a day whose limits contradict each other. */
  | "soft";

/** How far `inside` is, as a share of the highest pressure. */
const INSIDE = 3e-6;

/** An end condition that is missed by this share of itself is met. Offers do not count on that. */
const END_ROUNDING = 3e-7;

export interface EndCondition {
  name: string;
  /** Scaled. */
  shortfall: Variable;
}

export type HorizonNetwork = ReturnType<typeof addHorizonNetwork>;

/**
 * Adds a network for each period, tied by linepack and stores: everything but Weymouth's equation. `gasAt` gives
 * a period's coupling gas. That and `supplyCost` are in the case's units, and all else is scaled.
 */
export function addHorizonNetwork(
  model: Model,
  day: GasDay,
  gasAt: (t: number) => Expression[],
  pressureLimits: PressureLimits,
) {
  const { gas } = day;
  const horizon = horizonOf(gas.contract, day);
  const flowScale = horizonFlowScale(day);
  const periods = gasPeriods(day).map((period) => ({ ...period, flowScale, plainPressures: true }));
  const pressures = periods.map((period) => addPressures(model, period, pressureLimits === "soft"));
  if (pressureLimits === "inside") for (const { limits } of pressures) keepInside(model, limits);

  const nodeIndex = new Map(gas.nodes.map(({ id }, index) => [id, index]));
  const carried = new Map(
    Object.entries(day.carried ?? {}).map(([table, values]) => [table, new Map(values)]),
  );
  const injections = periods.map((): [string, Expression][] => []);
  const ends: EndCondition[] = [];
  const amountScale = flowScale * horizon.periodHours;
  const frame: HorizonFrame = {
    ...{ model, horizon, flowScale, amountScale, pressureScale: periods[0].pressureScale, limits: [] },
    pressure: (node, t) => pressures[t].squares[nodeIndex.get(node) as number].value,
    inject: (node, t, flow) => injections[t].push([node, flow]),
    carried: (table, id) => carried.get(table)?.get(id),
    endWith(name, level, least) {
      const shortfall = model.variable();
      const needed = (least / amountScale) * (pressureLimits === "inside" ? 1 : 1 - END_ROUNDING);
      const on = model.atLeast(level, minus(needed, shortfall));
      frame.limits.push({ on, lower: `${name} must end with ${Number(least.toPrecision(6))}` });
      ends.push({ name, shortfall });
    },
  };
  const linepacks = gas.pipes.map((pipe) => addLinepack(frame, pipe));
  const stores = (gas.storage ?? []).map((store) => addStore(frame, store));
  const networks = periods.map((period, t) => ({
    ...addGasNetwork(model, period, gasAt(t), {
      maxFirmShortfall: Infinity,
      tied: { pressures: pressures[t], injections: injections[t] },
    }),
    linepacks: linepacks.map((stocks) => stocks?.[t]),
    stores: stores.map((stocks) => stocks[t]),
  }));

  const [firmShortfall, endShortfall] = [model.variable(), model.variable()];
  model.equal(firmShortfall, sum(networks.map((network) => network.firmShortfall)));
  model.equal(endShortfall, sum(ends.map(({ shortfall }) => shortfall)));
  /** Eq. 34 and the stores' cost, in money per hour, added over the periods. */
  const supplyCost = sum(
    networks.map(({ wellCost }) => wellCost),
    stores.flat().map(({ cost }) => cost),
  );
  const limits = [...frame.limits, ...networks.flatMap((network) => network.limits)];
  return { horizon, flowScale, amountScale, networks, ends, limits, firmShortfall, endShortfall, supplyCost };
}

/** One scale serves every period, so that gas held in one can be counted in the next. */
export function horizonFlowScale(day: GasDay): number {
  return Math.max(...gasPeriods(day).map(({ flowScale }) => flowScale));
}

function keepInside(model: Model, limits: HorizonFrame["limits"]): void {
  for (const { on } of limits) {
    if (!("column" in on)) continue;
    const { min, max } = model.boundsOf(on);
    if (max - min > 4 * INSIDE) model.bound(on, min + INSIDE, max - INSIDE);
  }
}
