import {
  type CaseDeclaration,
  type Cells,
  type Component,
  component,
  type ResultFormat,
} from "../../../lib/case/component.js";
import type { Contract } from "../../../lib/case/types.js";
import type { Expression } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import type { Solution } from "../../../lib/solver/solution.js";
import type { Column } from "../../../lib/tables/fields.js";
import type { OneWay } from "../model/constraints/one-way.js";
import type { Forecast } from "../model/forecast.js";
import type { GasTerms } from "../model/types.js";

/** What a device's rows build on. */
export interface DeviceFrame {
  model: Model;
  forecast: Forecast;
  contract: Contract;
  gasTerms: GasTerms;
  /** By id, the value of the result column that it `carries` at the end of the day before. Empty on day 1. */
  before: Map<string, number>;
}

/** One device inside a model. Lists have an entry for each period of the horizon. */
export interface DeviceVariables<Row = object> {
  /** MW into its bus, or into `from`. */
  injection: Expression[];
  /** MW into `to`, for a device that joins two buses. */
  delivery?: Expression[];
  /** Money per hour. It joins the objective and `generationCost`. */
  cost?: Expression[];
  /** Its rule against flowing both ways at once. */
  oneWay?: OneWay;
  /** The MWh by which a store ends under its final level. */
  finalShortfall?: Expression;
  /** Gas per hour, for a device that is one of the contract's injections. */
  gas?: Expression[];
  cells(solution: Solution, t: number): Row;
  /** What a reader of the day should know. */
  notes?(solution: Solution): string[];
}

export type Sited = { id: string } & ({ bus: string } | { from: string; to: string });

export interface Solved {
  solution: Solution;
  variables: DeviceVariables[];
}

export interface Device<Item = Sited> extends Component<Item, Solved> {
  add(frame: DeviceFrame, item: Item, index: number): DeviceVariables;
}

/**
 * Declares a component that stands at a bus, or between two, and is not committed as a unit is. Its rows join every model of the
 * day, the price search's linear master problem too, so its variables must be continuous.
 */
export function device<
  Name extends string,
  C extends Record<string, Column<unknown>> & { id: Column<string> },
  Item extends Sited,
  Result extends string,
  Optional extends string = never,
>({
  add,
  results,
  ...declared
}: CaseDeclaration<Name, C, Item> & {
  results: ResultFormat<Result, Optional>;
  add(frame: DeviceFrame, item: Item, index: number): DeviceVariables<Cells<Result, Optional>>;
}) {
  const cells = ({ solution, variables }: Solved, index: number, t: number) =>
    variables[index].cells(solution, t) as Cells<Result, Optional>;
  return { ...component({ ...declared, results: { ...results, cells } }), add };
}
