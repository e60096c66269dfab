import { type Expression, minus, sum, type Variable } from "../../../../lib/solver/expression.js";
import type { Curves } from "../../../../lib/solver/interior/standard-form.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { LEVEL, type PipeVariables } from "../../components/pipes.js";
import type { Square } from "../network/frame.js";
import type { GasNetwork } from "../network/network.js";
import type { FlowState } from "../solvers/flow-state.js";
import { coldSlope } from "../solvers/linear-pipe.js";
import { settingOf } from "../solvers/switches.js";
import { TrustRegion } from "./trust-region.js";

/** A slope of 0 would take a variable out of its row. Any slope leaves the equation exact where the steps end. */
const LEAST_SLOPE = { flow: 1e-9, pressure: 0.02 };

/** One period's eq. 2 in plain pressures: `flow · abs(flow)` and both squared pressures are replaced by tangents. */
export class LinearWeymouth {
  readonly regions: TrustRegion[];
  readonly slacks: Variable[] = [];
  private readonly pressures: Map<Square, TrustRegion>;
  private readonly pipes: {
    pipe: PipeVariables;
    flow: TrustRegion;
    linearise(cold: boolean): void;
    curve(): Curves["terms"];
  }[];

  /** With no `start`, pressures are in the middle of their ranges and nothing flows. */
  constructor(
    private readonly model: Model,
    private readonly network: GasNetwork,
    start?: FlowState,
  ) {
    const { flowScale, pressureScale } = network.period;
    this.pressures = new Map(
      network.squares.map((pressure, node) => {
        const { value, min, max } = pressure;
        const known = start?.pressures?.[node];
        const at = known === undefined ? (min + Math.min(1, max)) / 2 : known / pressureScale;
        return [pressure, new TrustRegion(model, asVariable(model, value), at)];
      }),
    );
    this.pipes = network.pipes.flatMap((pipe, p) =>
      pipe.out ? [] : this.addPipe(pipe, (start?.flows[p] ?? 0) / flowScale),
    );
    this.regions = [...this.pressures.values(), ...this.pipes.map(({ flow }) => flow)];
  }

  /** Writes the tangents for the next solve. `cold` takes each pipe for a linear resistance. */
  linearise(cold: boolean): void {
    for (const pipe of this.pipes) pipe.linearise(cold);
  }

  /** Writes the equation itself in place of its tangents, and gives the terms that are then curved. */
  curve(): Curves["terms"] {
    return this.pipes.flatMap((pipe) => pipe.curve());
  }

  /** The largest error in eq. 2 or in a soft pressure limit, as a share of the largest squared pressure. */
  residual(solution: Solution): number {
    const squared = ({ value }: Square) => solution.value(value) ** 2;
    let error = this.network.breaches.reduce((most, breach) => Math.max(most, 2 * solution.value(breach)), 0);
    for (const { pipe } of this.pipes) {
      const flow = solution.value(pipe.flow);
      const [fromWeight, toWeight] = pipe.weights ?? LEVEL;
      const drop = fromWeight * squared(pipe.from) - toWeight * squared(pipe.to);
      error = Math.max(error, Math.abs(pipe.resistance * flow * Math.abs(flow) - drop));
    }
    return error / this.network.squares.reduce((most, each) => Math.max(most, squared(each)), 1e-9);
  }

  state(solution: Solution): FlowState {
    const { period, pipes, squares, choices } = this.network;
    return {
      flows: pipes.map(({ flow }) => solution.value(flow) * period.flowScale),
      pressures: squares.map(({ value }) => solution.value(value) * period.pressureScale),
      switches: choices.map((choice) => settingOf(choice, solution)),
    };
  }

  private addPipe(pipe: PipeVariables, at: number) {
    const { model } = this;
    const { resistance } = pipe;
    const [fromWeight, toWeight] = pipe.weights ?? LEVEL;
    // No soft limit lets a pressure pass twice the highest, so no flow is larger than this.
    const most = Math.min(pipe.maxFlow, 2 / Math.sqrt(resistance));
    if (most < 1) model.bound(pipe.flow, -most, most);
    const flow = new TrustRegion(model, pipe.flow, at, Math.min(10, 1 / Math.sqrt(resistance)));
    const [from, to] = [pipe.from, pipe.to].map((end) => this.pressures.get(end) as TrustRegion);
    const [over, under] = [model.variable(), model.variable()];
    this.slacks.push(over, under);
    const row = model.equal(sum(pipe.flow, minus(to.variable, from.variable), minus(over, under)), 0);
    const [setFlow, setFrom, setTo] = [flow, from, to].map(({ variable }) => model.adjustable(row, variable));

    const linearise = (cold: boolean) => {
      const slope = cold
        ? coldSlope(resistance)
        : Math.max(LEAST_SLOPE.flow, 2 * resistance * Math.abs(flow.at));
      const fromSlope = fromWeight * Math.max(LEAST_SLOPE.pressure, 2 * from.at);
      const toSlope = toWeight * Math.max(LEAST_SLOPE.pressure, 2 * to.at);
      setFlow(slope);
      setFrom(-fromSlope);
      setTo(toSlope);
      const error =
        resistance * flow.at * Math.abs(flow.at) - fromWeight * from.at ** 2 + toWeight * to.at ** 2;
      const level = slope * flow.at - fromSlope * from.at + toSlope * to.at - error;
      model.boundRow(row, level, level);
    };
    const curve = () => {
      setFlow(resistance);
      setFrom(-fromWeight);
      setTo(toWeight);
      model.boundRow(row, 0, 0);
      return [flow, from, to].map(({ variable }) => ({ row, variable }));
    };
    return { pipe, flow, linearise, curve };
  }
}

/** A soft pressure is a sum, and a trust region needs a variable. */
function asVariable(model: Model, value: Expression): Variable {
  if (typeof value === "object" && "column" in value) return value;
  const variable = model.variable();
  model.equal(variable, value);
  return variable;
}
