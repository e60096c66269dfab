import { halfAt } from "../../../lib/case/changes.js";
import { SolveError } from "../../../lib/errors.js";
import type { SpanningLimit } from "../../../lib/run/coupling.js";
import { minus, sum, times } from "../../../lib/solver/expression.js";
import { Model } from "../../../lib/solver/model.js";
import type { Solution } from "../../../lib/solver/solution.js";
import { firstFew } from "../../../lib/words.js";
import type { Line } from "../case/types.js";
import { solveCommitment } from "./commitment.js";
import { addReserveGasLimits } from "./constraints/reserve-gas.js";
import { forecastDay } from "./forecast.js";
import { addPowerProblem, type PowerOptions, type PowerProblem } from "./problem.js";
import type { PowerDay } from "./types.js";
import { unitAt } from "./unit-changes.js";
import type { UnitVariables } from "./unit-variables.js";

/** MW. */
const NOTICEABLE = 1e-6;

function megawatts(value: number): string {
  return `${Number(value.toPrecision(4))} MW`;
}

/** Why a running unit cannot produce less. */
function whatHolds(variables: UnitVariables, t: number, solution: Solution): string {
  const [{ before, output }, unit] = [variables, unitAt(variables, t)];
  const produced = solution.value(output[t]);
  const rule =
    produced > unit.minOutput + NOTICEABLE
      ? "ramp_down"
      : unit.mustRun
        ? "must_run and p_min"
        : before.hours > 0 && before.hours + t < unit.minUp
          ? "min_up and p_min"
          : "p_min";
  return `unit ${unit.id} (${rule}, ${megawatts(produced)})`;
}

/** Names the first of a line's bounds that its flow has reached. */
function boundsReached(noun: string, line: Partial<Line>, flow: number): string[] {
  const { id, out, limit = Infinity, minFlow = -Infinity, maxFlow = Infinity } = line;
  if (out) return [`${noun} ${id} (out)`];
  if (Math.abs(flow) > limit - NOTICEABLE) return [`${noun} ${id} (limit, ${megawatts(limit)})`];
  if (flow > maxFlow - NOTICEABLE) return [`${noun} ${id} (flow_max, ${megawatts(maxFlow)})`];
  return flow < minFlow + NOTICEABLE ? [`${noun} ${id} (flow_min, ${megawatts(minFlow)})`] : [];
}

/** The sources that cannot give way, at buses where more demand would help, and the lines that are full. */
function balanceLimits(
  { day, forecast, units, devices, networks }: PowerProblem,
  t: number,
  solution: Solution,
): string[] {
  const power = halfAt(day.power, forecast.horizon.elapsed + t);
  const prices = networks[t].prices(solution);
  const flows = networks[t].flows(solution);
  const glutted = (bus: string) => prices[forecast.busIndex(bus)] < -NOTICEABLE;
  return [
    ...power.lines.flatMap((line, index) => boundsReached("line", line, flows[index])),
    ...(power.dcLines ?? []).flatMap((line, index) => [
      ...boundsReached("DC line", line, -solution.value(devices.dcLines[index].injection[t])),
      ...(line.fixedLoss > 0 && prices[forecast.busIndex(line.to)] > NOTICEABLE
        ? [`DC line ${line.id} (loss_fixed, ${megawatts(line.fixedLoss)})`]
        : []),
    ]),
    ...(networks[t].security?.binding(solution) ?? []).map(
      ({ id, lost, limit }) => `line ${id} (emergency_limit if line ${lost} is lost, ${megawatts(limit)})`,
    ),
    ...units
      .filter(({ unit, output }) => glutted(unit.bus) && solution.value(output[t]) > NOTICEABLE)
      .map((variables) => whatHolds(variables, t, solution)),
    ...power.renewables.flatMap(({ id, bus }, index) => {
      const { min } = forecast.renewables[index][t];
      return glutted(bus) && min > 0 ? [`renewable ${id} (min_profile, ${megawatts(min)})`] : [];
    }),
    ...(power.storage ?? []).flatMap(({ id, bus, capacity, maxCharge }, index) => {
      const flatOut = -solution.value(devices.storage[index].injection[t]) > maxCharge - NOTICEABLE;
      const limit = flatOut ? `charge_max, ${megawatts(maxCharge)}` : `capacity, ${capacity} MWh`;
      return glutted(bus) && maxCharge > 0 ? [`store ${id} (${limit})`] : [];
    }),
    ...power.loads
      .filter(({ bus, demand }) => demand < 0 && glutted(bus))
      .map(({ id }) => `load ${id} (negative demand)`),
  ];
}

function reserveLimits({ day, units }: PowerProblem, t: number, solution: Solution): string[] {
  const idle = units.filter(({ on }) => solution.value(on[t]) < 0.5);
  const running = units.filter((variables) => !idle.includes(variables));
  return [
    ...day.power.reserves.map(({ id }) => `reserve ${id} (requirement)`),
    ...idle.map(({ unit }) => `unit ${unit.id} (cannot run)`),
    ...running.map(
      ({ unit, reserveNeedsGas }) =>
        `unit ${unit.id} (${reserveNeedsGas ? "gas limits, " : ""}p_max and ramp_up)`,
    ),
  ];
}

/** Units whose own rules contradict their state before the day. */
function unitConflicts({ units }: PowerProblem): string[] {
  return units.flatMap(({ unit, before: { hours, output } }) => {
    const name = (rules: string) => [`unit ${unit.id} (${rules})`];
    if (hours < 0)
      return unit.mustRun && -hours < unit.minDown ? name("must_run, min_down and initial_hours") : [];
    if (output === undefined) return [];
    if (output - unit.rampDown > unit.maxOutput) return name("initial_output, ramp_down and p_max");
    return output + unit.rampUp < unit.minOutput ? name("initial_output, ramp_up and p_min") : [];
  });
}

/** Finds the least power and reserve from nowhere that would mend a day, and names the limits around it. */
export function explainConflict(
  day: PowerDay,
  options: PowerOptions = {},
  shared: SpanningLimit[] = [],
): SolveError {
  const model = new Model();
  const { periods } = forecastDay(day);
  const byBus = () => day.power.buses.map(() => periods.map(() => model.variable()));
  const [lack, surplus, reserve] = [byBus(), byBus(), periods.map(() => model.variable())];
  const power = lack.map((row, bus) => periods.map((t) => minus(row[t], surplus[bus][t])));
  const roughly = { ...day, settings: { ...day.settings, gap: undefined, timeLimit: undefined } };
  const problem = addPowerProblem(model, roughly, { ...options, angles: true, relief: { power, reserve } });
  addReserveGasLimits(problem, shared);
  const imbalance = periods.map((t) => sum([...lack, ...surplus].map((row) => row[t])));
  // Reserve is the cheaper relief, so that a lack of it is never blamed on the balance.
  model.minimise(sum(imbalance, times(0.01, sum(reserve))));
  const solution = solveCommitment(problem, { anyFinalLevels: true })?.solution;

  const failure = (t: number, what: string, limits: string[]) =>
    new SolveError(
      `Day ${day.day} has no power schedule: in period ${t + 1}, ${what}. These limits conflict: ${firstFew(limits, "; ")}.`,
    );
  if (!solution) {
    const units = unitConflicts(problem);
    if (units.length > 0) return failure(0, "a unit cannot follow its own rules", units);
    const forced = day.power.lines.filter(({ minFlow = 0, maxFlow = 0 }) => minFlow > 0 || maxFlow < 0);
    if (forced.length > 0) {
      const bounds = forced.map(({ id }) => `line ${id} (flow_min and flow_max)`);
      return failure(0, "no angles give the flows that lines must carry", bounds);
    }
    const shifters = day.power.lines.filter((line) => line.phaseShift !== 0);
    const names = shifters.map(({ id }) => `line ${id} (phase_shift)`);
    if (names.length > 0) return failure(0, "phase shifts drive more round a loop than it can carry", names);
  } else {
    for (const t of periods) {
      const [unbalanced, short] = [solution.value(imbalance[t]), solution.value(reserve[t])];
      if (unbalanced > NOTICEABLE) {
        return failure(t, `${megawatts(unbalanced)} cannot be balanced`, balanceLimits(problem, t, solution));
      }
      if (short > NOTICEABLE) {
        return failure(t, `reserve is ${megawatts(short)} short`, reserveLimits(problem, t, solution));
      }
    }
  }
  return new SolveError(`Day ${day.day} has no power schedule, and no single period is at fault.`);
}
