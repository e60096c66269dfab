import { range } from "../../lib/numbers.js";
import type { Method } from "../../lib/run/settings.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { scpTrace } from "../../services/gno/model/scp-trace.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";
import { SIX_BUS, type TimedRun, verifiedRun } from "./runs.js";

const gasVariant = "congested";
/** The paper's cases 1 to 3 run this long. */
const days = 4;

/** The paper's columns of Tables 5 and 6: each method without and with demand response. */
const COLUMNS = (["do", "co"] as const).flatMap((method) =>
  [false, true].map((demandResponse) => ({ method, demandResponse })),
);
const TITLES = COLUMNS.map(({ method, demandResponse }) => (demandResponse ? `${method} with DR` : method));

async function runColumns(variant: string | undefined): Promise<TimedRun[]> {
  const runs: TimedRun[] = [];
  for (const column of COLUMNS) runs.push(await verifiedRun({ ...column, days, gasVariant: variant }));
  return runs;
}

async function methodsCompared(): Promise<string> {
  const methods: Method[] = ["do", "admm", "admm-async", "co"];
  const runs: TimedRun[] = [];
  for (const method of methods) runs.push(await verifiedRun({ method, gasVariant }));
  const row = (title: string, figure: (run: TimedRun) => number | undefined, decimals = 0) => [
    title,
    ...runs.map((run) => formatNumber(figure(run), decimals)),
  ];
  return formatTable(
    ["", ...methods],
    [
      row("Seconds", ({ seconds }) => seconds, 1),
      row("Iterations", ({ summary }) => summary.days[0].iterations?.length),
      row("Gas shortage kcf", ({ summary }) => summary.gasShortage, 1),
      row("Shed MWh", ({ summary }) => summary.loadShed, 1),
      row("Generation $", ({ summary }) => summary.generationCost),
      row("Shedding $", ({ summary }) => summary.sheddingCost),
      row("Electricity $", ({ summary }) => summary.electricityCost),
      row("Gas income $", ({ summary }) => summary.gasIncome),
    ],
  );
}

/** Sub-problem B, for the gas that the units burn on day 1 of `co` without congestion. */
async function startsCompared(): Promise<string> {
  const { summary, tables } = await verifiedRun({ method: "co", days });
  const gas = readGasCase(SIX_BUS);
  const ranks = gas.offtakes.map(({ creditRank }) => creditRank);
  const consumption = gas.contract.units.map(({ id }) =>
    tables[0]["gas/offtakes"].filter((row) => row.id === id).map(({ delivered }) => Number(delivered)),
  );
  const traces = (["penalty", "zero"] as const).map((scpStart) => ({
    scpStart,
    steps: scpTrace({ gas, day: 1, ranks, settings: { ...summary.settings, scpStart } }, consumption),
  }));
  const columns = (["gapS", "gapZ"] as const).flatMap((gap) => traces.map((trace) => ({ gap, ...trace })));
  return formatTable(
    [
      "Iteration",
      ...columns.map(({ gap, scpStart }) => `${gap === "gapS" ? "Gap-S" : "Gap-Z"}, ${scpStart}`),
    ],
    range(Math.max(...traces.map(({ steps }) => steps.length))).map((k) => [
      String(k + 1),
      ...columns.map(({ gap, steps }) => steps[k]?.[gap]?.toExponential(1) ?? "-"),
    ]),
  );
}

async function shortages(): Promise<string> {
  const lastDays = (await runColumns(gasVariant)).map(({ summary }) => summary.days[days - 1]);
  return formatTable(
    ["", ...TITLES],
    [
      ["Gas shortage kcf", ...lastDays.map(({ gasShortage }) => formatNumber(gasShortage, 1))],
      ["Shed MWh", ...lastDays.map(({ loadShed }) => formatNumber(loadShed, 1))],
    ],
  );
}

async function costs(): Promise<string> {
  const row = async (title: string, variant?: string) => [
    title,
    ...(await runColumns(variant)).map(({ summary }) => formatNumber(summary.electricityCost)),
  ];
  return formatTable(["", ...TITLES], [await row("No congestion"), await row("Congestion", gasVariant)]);
}

/** By the paper's numbers. */
export const TABLES = new Map([
  ["3", { title: "the methods on one congested day", make: methodsCompared }],
  ["4", { title: "Algorithm 1 from its two starts", make: startsCompared }],
  ["5", { title: `gas shortage and shed load on congested day ${days}`, make: shortages }],
  ["6", { title: `electricity cost of ${days} days in dollars`, make: costs }],
]);
