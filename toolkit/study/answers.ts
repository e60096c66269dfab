import type { MethodAnswer, PairedDifference, StudyAnswers } from "../../lib/report/study.js";
import type { Method } from "../../lib/run/settings.js";
import { statusOf } from "../compare/trial.js";
import { textAt } from "../scenarios/tree.js";
import type { Scenario } from "./plan.js";
import { chanceOf, meanOf, percentilesOf } from "./statistics.js";
import { type Finished, LEAST_SHED } from "./store.js";

const INVALID_LISTED = 20;

interface Sample {
  id: string;
  name: string;
  method: Method;
  group: string;
  passed: boolean;
  cost: number;
  loadShed: number;
}

/** `worst` holds ids, the worst first. */
export function answersOf(
  scenarios: Scenario[],
  finished: Map<string, Finished>,
  worst: string[],
): StudyAnswers {
  const cost = scenarios.some(({ settings }) => settings.objective === "system")
    ? "systemCost"
    : "electricityCost";
  const samples = scenarios
    .filter(({ id }) => finished.has(id))
    .map(({ id, name, group, settings: { method } }): Sample => {
      const { result, verdict } = finished.get(id)?.trial ?? {};
      const { loadShed = 0, [cost]: money = 0 } = result?.summary ?? {};
      const passed = verdict?.passed ?? false;
      return { id, name, method, group, passed, cost: money, loadShed: loadShed < LEAST_SHED ? 0 : loadShed };
    });
  const methods = [...new Set(scenarios.map(({ settings }) => settings.method))];
  const byMethod = methods.map((method) => samples.filter((sample) => sample.method === method));
  const listed = ({ id, name, method }: Sample) => ({ name, method, result: finished.get(id)?.folder });
  const { contract } = scenarios[0].base;
  return {
    case: textAt(contract, "name"),
    currency: textAt(contract, "currency") || undefined,
    cost,
    total: scenarios.length,
    pending: scenarios.length - samples.length,
    methods: methods.map((method, index) => answerOf(method, byMethod[index])),
    pairs: byMethod.flatMap((own, index) =>
      byMethod.slice(0, index).flatMap((other) => difference(own, other)),
    ),
    worst: worst
      .flatMap((id) => samples.filter((sample) => sample.id === id))
      .map((sample) => ({
        ...listed(sample),
        cost: sample.cost,
        loadShed: sample.loadShed,
        passed: sample.passed,
      })),
    invalid: samples
      .filter(({ passed }) => !passed)
      .slice(0, INVALID_LISTED)
      .map((sample) => {
        const { trial, reason } = finished.get(sample.id) ?? {};
        const status =
          trial?.verdict.outcome === "failed" ? "failed its audit" : trial && statusOf(trial.result);
        return { ...listed(sample), status: status ?? "failed", reason };
      }),
  };
}

function answerOf(method: Method, samples: Sample[]): MethodAnswer {
  const valid = samples.filter(({ passed }) => passed);
  const counts = { method, finished: samples.length, passed: valid.length };
  if (valid.length === 0) return counts;
  const [costs, sheds] = [valid.map(({ cost }) => cost), valid.map(({ loadShed }) => loadShed)];
  const shedding = sheds.filter((shed) => shed > 0);
  const { value, interval } = meanOf(sheds);
  return {
    ...counts,
    figures: {
      cost: meanOf(costs),
      costPercentiles: percentilesOf(costs),
      chanceOfShedding: chanceOf(shedding.length, valid.length),
      loadShed: { value, interval: interval && [Math.max(0, interval[0]), interval[1]] },
      loadShedIfAny: shedding.length > 0 ? meanOf(shedding).value : undefined,
    },
  };
}

function difference(own: Sample[], other: Sample[]): PairedDifference[] {
  const partners = new Map(other.filter(({ passed }) => passed).map((sample) => [sample.group, sample]));
  const pairs = own.flatMap((sample) => {
    const partner = partners.get(sample.group);
    return sample.passed && partner ? [[sample, partner]] : [];
  });
  if (pairs.length === 0) return [];
  const of = (key: "cost" | "loadShed") => meanOf(pairs.map(([one, partner]) => one[key] - partner[key]));
  const [[{ method }, { method: against }]] = pairs;
  return [{ method, against, count: pairs.length, cost: of("cost"), loadShed: of("loadShed") }];
}
