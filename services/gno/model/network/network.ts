import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import {
  addCompressor,
  addFirmLoads,
  addOfftakes,
  addPipe,
  addPressures,
  addRegulator,
  addShortPipe,
  addValve,
  addWells,
} from "../../components/index.js";
import type { GasPeriod } from "../period.js";
import type { Frame } from "./frame.js";

export interface NetworkOptions {
  /** The most `firmShortfall` allowed, in gas per hour. Default 0. */
  maxFirmShortfall?: number;
  /** @deprecated Use `maxFirmShortfall`. */
  maxFaults?: number;
  /** Lets pressures leave their limits at a penalty, for a period whose limits contradict each other. */
  softPressures?: boolean;
  /** For a period of a horizon: its pressures, which are in the model already, and what stocks give to each node. */
  tied?: { pressures: ReturnType<typeof addPressures>; injections: [node: string, gas: Expression][] };
}

/** A well under its minimum counts as this much firm shortfall, so that it is the last resort. */
const UNDERRUN_WEIGHT = 3;

export type GasNetwork = ReturnType<typeof addGasNetwork>;

/**
 * Adds one period's network to a model: everything but Weymouth's equation, which a solver adds in its own
 * form. `unitGas` has an entry for each of `gasCouplings`. It and `wellCost` are in the case's units. All else is scaled as `GasPeriod` says.
 */
export function addGasNetwork(
  model: Model,
  period: GasPeriod,
  unitGas: readonly Expression[],
  { maxFaults = 0, maxFirmShortfall = maxFaults, softPressures = false, tied }: NetworkOptions = {},
) {
  const { gas, flowScale } = period;
  const { squares, breaches, limits } = tied?.pressures ?? addPressures(model, period, softPressures);
  const nodes = new Map(
    gas.nodes.map(({ id, elevation = 0 }, n) => [
      id,
      { square: squares[n], elevation, gas: [] as Expression[] },
    ]),
  );
  const node = (id: string) => {
    const found = nodes.get(id);
    if (!found) throw new RangeError(`The gas case has no node ${id}.`);
    return found;
  };
  const frame: Frame = {
    model,
    period,
    limits,
    choices: [],
    square: (id) => node(id).square,
    elevation: (id) => node(id).elevation,
    inject: (id, flow) => node(id).gas.push(flow),
  };

  for (const [id, flow] of tied?.injections ?? []) frame.inject(id, flow);
  const wells = addWells(frame, maxFirmShortfall > 0);
  const shortfalls = addFirmLoads(frame, maxFirmShortfall > 0);
  addOfftakes(frame, unitGas);
  /** The case's pipes, then its resistors. */
  const pipes = [
    ...gas.pipes.map((pipe) => addPipe(frame, "pipe", pipe)),
    ...gas.resistors.map((resistor) => addPipe(frame, "resistor", resistor)),
  ];
  const shortPipes = gas.shortPipes.map((link) => addShortPipe(frame, link));
  const valves = gas.valves.map((valve) => addValve(frame, valve));
  const compressors = gas.compressors.map((compressor) => addCompressor(frame, compressor));
  const regulators = gas.regulators.map((regulator) => addRegulator(frame, regulator));
  /** Eq. 4. */
  const balances = gas.nodes.map(({ id }) => model.equal(sum(node(id).gas), 0));

  /** Firm load that is not served, and wells under their minimums. */
  const firmShortfall = model.variable({ max: maxFirmShortfall / flowScale });
  model.equal(
    firmShortfall,
    sum(shortfalls, times(UNDERRUN_WEIGHT, sum(wells.map(({ underrun }) => underrun)))),
  );

  /** Eq. 34. */
  const wellCost = sum(wells.map(({ output }, well) => times(gas.wells[well].cost * flowScale, output)));
  return {
    ...{ period, squares, wells, shortfalls, pipes, shortPipes, valves, compressors, regulators },
    ...{ balances, firmShortfall, breaches, choices: frame.choices, limits, wellCost },
    /** @deprecated Use `firmShortfall`. */
    faults: firmShortfall,
  };
}
