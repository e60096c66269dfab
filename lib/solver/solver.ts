import { setFlagsFromString } from "node:v8";
import loader, { type Basis, type Highs, type HighsCallbackMap, type Model as HighsModel } from "highs";
import { NoAnswer } from "../errors.js";
import type { Variable } from "./expression.js";
import type { Constraint, CostVector, Model } from "./model.js";
import { CYCLING, PROOF, RETRIES, ROW_TOLERANCE } from "./safeguards.js";
import { SentBounds } from "./sent-bounds.js";
import { Solution } from "./solution.js";
import { stoppingRule } from "./stopping.js";

// By default V8 optimises so much of HiGHS that compiling costs more than a small day's solve. This keeps it
// to the functions that are really hot.
setFlagsFromString("--wasm-tiering-budget=500000000");

// The package types its ES module as if it were CommonJS, which hides that the default export is callable.
const highs = await (loader as unknown as () => Promise<Highs>)();
const { basisStatus, modelStatus, callbackType, variableType } = highs.constants;
const FEASIBLE_POINT = 2;
const NO_DUALS = new Float64Array();

type Options = Record<string, string | number | boolean>;
type Status = keyof typeof modelStatus;
const STATUS_NAMES = new Map(Object.entries(modelStatus).map(([name, code]) => [code, name as Status]));
const NO_POINT: Status[] = ["infeasible", "unboundedOrInfeasible", "objectiveBound"];
/** The endings of a MIP's search that was cut short, with or without a point. */
const LIMITS: Status[] = ["timeLimit", "solutionLimit", "interrupted", "objectiveTarget", "iterationLimit"];

export interface SolveOptions {
  /** Treat binaries as continuous. */
  relax?: boolean;
  /** Relative MIP gap. */
  gap?: number;
  /** Seconds for a MIP, which goes on until it has a point. Results then depend on the machine. */
  timeLimit?: number;
  /** Ends a MIP's search that has a point after this many simplex iterations, or sooner if it is hopeless. */
  workLimit?: number;
  /** A known point of this model, from which a MIP starts. */
  start?: Solution;
  /** An LP that cannot cost less than this counts as infeasible, and is given up as soon as that shows. */
  cutoff?: number;
  /** The basis of a like LP. This one may have more rows and variables after those, and it is ignored if fewer. */
  basis?: Basis;
  /** Asks a MIP only for a good point, which is quicker. It then proves nothing: no bound, and no infeasibility. */
  heuristic?: boolean;
  /** HiGHS options by name, for this solve only. */
  tuning?: Options;
}

function stopAfter(work: number, seconds: number, gap?: number): HighsCallbackMap | undefined {
  if (work === Infinity && seconds === Infinity) return undefined;
  const stops = stoppingRule(work, seconds, gap);
  return {
    [callbackType.mipInterrupt]: (event) => {
      const { data } = event;
      const progress = {
        iterations: Number(data.mip_total_lp_iterations),
        seconds: Number(data.running_time),
        best: Number(data.mip_primal_bound),
        bound: Number(data.mip_dual_bound),
      };
      if (stops(progress)) event.interrupt();
    },
  };
}

function run(instance: HighsModel, callbacks: HighsCallbackMap | undefined): Status {
  try {
    return STATUS_NAMES.get(instance.run(callbacks).modelStatus) ?? "unknown";
  } catch (error) {
    if (error instanceof highs.errors.HighsError) return "solveError";
    throw error;
  }
}

/** With no variables, HiGHS looks at neither the rows nor the objective's constant. */
function solveConstant(model: Model): Solution | undefined {
  const { lower, upper } = model.rows;
  if (lower.some((min, row) => min > ROW_TOLERANCE || upper[row] < -ROW_TOLERANCE)) return undefined;
  const { offset } = model.costVector();
  return new Solution("optimal", offset, offset, NO_DUALS, new Float64Array(lower.length), NO_DUALS);
}

/** A model held in HiGHS. Each solve picks up new variables, rows, bounds and costs, and starts warm. */
export class Solver {
  private columnCount = 0;
  private rowCount = 0;
  /** What HiGHS holds for each of the model's adjustable coefficients. */
  private readonly adjusted: number[] = [];
  private readonly rowBounds = new SentBounds();
  private readonly columnBounds = new SentBounds();
  private objective?: CostVector;
  private options?: Options;

  constructor(
    private readonly model: Model,
    private readonly instance: HighsModel,
    /** HiGHS options for every solve. */
    private readonly tuning: SolveOptions["tuning"] = {},
  ) {}

  /** The solution, or `undefined` when the model is infeasible. Any other ending throws `NoAnswer`. */
  solve(options: SolveOptions = {}): Solution | undefined {
    const { model } = this;
    const isMip = this.synchronise(options.relax ?? false);
    if (this.columnCount === 0) return solveConstant(model);
    let ending = this.attempt(options, isMip);
    for (const retry of isMip ? RETRIES.mip : RETRIES.lp) {
      if (typeof ending !== "string" || ending === "unbounded") break;
      this.instance.clearSolver();
      ending = this.attempt({ ...options, basis: undefined, tuning: { ...options.tuning, ...retry } }, isMip);
    }
    if (typeof ending === "string") throw new NoAnswer(ending);
    return ending;
  }

  /** Runs HiGHS once. An ending that is neither a point nor a proof that there is none comes back by name. */
  private attempt(options: SolveOptions, isMip: boolean): Solution | undefined | string {
    const { gap, timeLimit = Infinity, workLimit = Infinity, start, basis, heuristic, tuning } = options;
    const { instance } = this;
    const cutoff = options.cutoff ?? Infinity;
    this.setOptions({
      output_flag: false,
      ...this.tuning,
      ...(gap !== undefined && { mip_rel_gap: gap }),
      ...(isMip && !heuristic && PROOF),
      ...(!isMip && { simplex_iteration_limit: CYCLING * (this.rowCount + this.columnCount + 100) }),
      ...(cutoff < Infinity && { objective_bound: cutoff }),
      ...(isMip && start && timeLimit < Infinity && { time_limit: timeLimit }),
      ...tuning,
    });
    if (start) instance.setSolution({ colValue: start.columnValues });
    if (basis) this.startFrom(basis);
    instance.zeroAllClocks();
    const status = run(instance, isMip ? stopAfter(workLimit, timeLimit, gap) : undefined);
    if (NO_POINT.includes(status)) return undefined;

    const stopped = isMip && LIMITS.includes(status);
    if (
      status !== "optimal" &&
      !(stopped && instance.info.get("primal_solution_status") === FEASIBLE_POINT)
    ) {
      if (!stopped || !start) return status;
      return new Solution("limit", start.objective, -Infinity, start.columnValues, NO_DUALS, NO_DUALS);
    }
    const objective = instance.getObjectiveValue();
    if (objective >= cutoff) return undefined;
    const { colValue, rowDual, colDual } = instance.getSolution();
    const proven = !isMip ? objective : heuristic ? -Infinity : Number(instance.info.get("mip_dual_bound"));
    const optimal = status === "optimal" && proven > -Infinity;
    return new Solution(optimal ? "optimal" : "limit", objective, proven, colValue, rowDual, colDual);
  }

  /** Leaves HiGHS with these options, and its defaults for all others. Most solves have those of the last. */
  private setOptions(options: Options): void {
    const last = this.options && Object.keys(this.options).every((name) => name in options) && this.options;
    if (!last) this.instance.options.reset();
    const changed = Object.entries(options).filter(([name, value]) => !last || value !== last[name]);
    this.instance.options.set(Object.fromEntries(changed));
    this.options = options;
  }

  private startFrom({ colStatus, rowStatus }: Basis): void {
    if (colStatus.length > this.columnCount || rowStatus.length > this.rowCount) return;
    const padded = (statuses: Int32Array, length: number, status: number) => {
      const all = new Int32Array(length).fill(status);
      all.set(statuses);
      return all;
    };
    this.instance.setBasis({
      colStatus: padded(colStatus, this.columnCount, basisStatus.lower),
      rowStatus: padded(rowStatus, this.rowCount, basisStatus.basic),
    });
  }

  /** Changes one coefficient in the solver's copy of the model, and keeps the basis. */
  setCoefficient({ row }: Constraint, { column }: Variable, value: number): void {
    if (row >= this.rowCount || column >= this.columnCount) this.synchronise(true);
    this.instance.changeCoefficient(row, column, value);
  }

  /** Adds variables that have coefficients in earlier rows. Only the solver's copy of the model holds those. */
  addColumns(columns: [Constraint, number][][]): Variable[] {
    this.synchronise(true);
    const starts = new Int32Array(columns.length + 1);
    for (const [index, { length }] of columns.entries()) starts[index + 1] = starts[index] + length;
    const [indices, values] = [
      new Int32Array(starts[columns.length]),
      new Float64Array(starts[columns.length]),
    ];
    let next = 0;
    for (const entries of columns) {
      for (const [{ row }, value] of entries) {
        indices[next] = row;
        values[next++] = value;
      }
    }
    const zeros = new Float64Array(columns.length);
    this.instance.addCols({
      cost: zeros,
      lower: zeros,
      upper: zeros.map(() => Infinity),
      matrix: { format: "csc", numRows: this.rowCount, numCols: columns.length, starts, indices, values },
    });
    this.columnCount += columns.length;
    return columns.map(() => this.model.variable());
  }

  /** The last LP's basis. */
  basis(): Basis {
    return this.instance.getBasis();
  }

  /** Copies the model's changes into HiGHS, and says whether any integer is left to decide. */
  private synchronise(relax: boolean): boolean {
    const { instance, model } = this;
    const { lower, upper, integer } = model.columns;
    instance.addVars(lower.slice(this.columnCount), upper.slice(this.columnCount));
    this.columnCount = lower.length;
    this.adjustCoefficients();
    this.addNewRows();
    if (this.columnCount === 0) return false;
    this.rowBounds.send(model.rows, (...changed) => instance.changeRowsBounds(...changed));
    this.columnBounds.send(model.columns, (...changed) => instance.changeColsBounds(...changed));

    const all = { kind: "range", from: 0, to: this.columnCount - 1 } as const;
    const objective = model.costVector();
    if (objective !== this.objective) {
      instance.changeColsCost(all, objective.costs);
      instance.changeObjectiveOffset(objective.offset);
      this.objective = objective;
    }
    const open = new Int32Array(relax ? 0 : this.columnCount);
    for (let column = 0; column < open.length; column++) {
      if (!integer[column] || lower[column] >= upper[column]) continue;
      open[column] = model.implied.has(column) ? variableType.implicitInteger : variableType.integer;
    }
    const isMip = open.includes(variableType.integer);
    if (isMip) instance.changeColsIntegrality(all, open);
    else instance.clearIntegrality();
    return isMip;
  }

  private adjustCoefficients(): void {
    const { adjustables, matrix } = this.model;
    for (const [index, { row, column, place }] of adjustables.entries()) {
      const value = matrix.values[place];
      if (row < this.rowCount && value !== this.adjusted[index])
        this.instance.changeCoefficient(row, column, value);
      this.adjusted[index] = value;
    }
  }

  private addNewRows(): void {
    const { rows, matrix } = this.model;
    const numRows = rows.lower.length - this.rowCount;
    if (numRows === 0) return;
    const first = matrix.starts[this.rowCount];
    this.instance.addRows({
      lower: Float64Array.from(rows.lower.slice(this.rowCount)),
      upper: Float64Array.from(rows.upper.slice(this.rowCount)),
      matrix: {
        format: "csr",
        numRows,
        numCols: this.columnCount,
        starts: Int32Array.from(matrix.starts.slice(this.rowCount), (start) => start - first),
        indices: Int32Array.from(matrix.indices.slice(first)),
        values: Float64Array.from(matrix.values.slice(first)),
      },
    });
    this.rowCount = rows.lower.length;
  }
}

/** Lends a solver for repeated solves of one model, and frees its memory afterwards. */
export function withSolver<T>(model: Model, use: (solver: Solver) => T, tuning?: SolveOptions["tuning"]): T {
  const instance = highs.createModel();
  try {
    return use(new Solver(model, instance, tuning));
  } finally {
    instance.dispose();
  }
}

export function solve(model: Model, options?: SolveOptions): Solution | undefined {
  return withSolver(model, (solver) => solver.solve(options));
}
