import type { Command } from "commander";
import { total } from "../../lib/numbers.js";
import { wholeNumber } from "../../lib/service/options.js";
import { ExitCode } from "../../lib/service/program.js";
import { checkCase } from "../../toolkit/case/check.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { figuresOf, statusOf, type Trial } from "../../toolkit/compare/trial.js";
import { writeSweepReport } from "../../toolkit/report/write.js";
import { readCaseText } from "../../toolkit/scenarios/case-text.js";
import { runLocally } from "../../toolkit/study/local.js";
import { type Axis, parseAxis, pointsOf } from "../../toolkit/sweep/axis.js";
import { pointJob } from "../../toolkit/sweep/point.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";
import { warn } from "../case/warn.js";
import { chooseStudyFolder, finishStudy } from "../compare/study-folder.js";
import { announceReport } from "../report/open.js";
import { addOutputFlags, type OutputFlags } from "../run/deliver.js";
import { addRunFlags, demandApplicable, settingsFrom } from "../run/flags.js";
import { withInterrupt } from "../run/interrupt.js";
import { progressLine, statusLine } from "../run/progress.js";

const HELP = `
An input is SIDE.TABLE.ID.COLUMN or SIDE.settings.KEY. Values are a list, or FROM:TO:STEP.

Examples:
  gridpipe sweep six-bus --gas-variant congested --vary gas.pipes.4.flow_max=1800:2200:100
  gridpipe sweep six-bus --gas-variant congested \\
    --vary gas.offtakes.G1.credit_rank=0.1:0.9:0.4 --vary gas.offtakes.G2.credit_rank=0.1:0.9:0.4
  gridpipe sweep six-bus --demand-response --vary power.settings.demandResponse.minSatisfaction=0.95,0.97,0.99`;

export function register(program: Command): void {
  const command = program
    .command("sweep")
    .summary("vary one or two inputs, and tabulate the results")
    .description(
      "Run a case for every value of one or two inputs, side by side, and write one table with a row for each run.",
    )
    .argument("<case>", "a case folder, or the name of a bundled case")
    .requiredOption(
      "--vary <input=values>",
      "what to vary; give it once or twice",
      (text, axes: Axis[] = []) => [...axes, parseAxis(text)],
    )
    .option("--jobs <n>", "runs at once (default: one for each core)", wholeNumber(1, 256));
  addOutputFlags(addRunFlags(command), "the rows of sweep.csv as JSON")
    .addHelpText("after", HELP)
    .action(sweep);
}

async function sweep(name: string, flags: OutputFlags & { vary: Axis[]; jobs?: number }): Promise<void> {
  const caseFolder = locateCase(name);
  const settings = settingsFrom(flags);
  demandApplicable(settings);
  warn(checkCase(caseFolder, settings));
  const folder = chooseStudyFolder(flags, "sweep");
  const base = readCaseText(caseFolder, settings);
  const points = pointsOf(flags.vary).map((values) => ({
    ...pointJob(base, settings, flags.vary, values),
    values,
  }));
  await withInterrupt(async (signal) => {
    const trials = new Map<number[], Trial>();
    await runLocally(points, {
      workers: flags.jobs,
      signal,
      onProgress: (point, step) =>
        progressLine(`Point ${points.indexOf(point) + 1} of ${points.length}: `).show(step),
      onOutcome({ values }, outcome) {
        statusLine("");
        if ("trial" in outcome) trials.set(values, outcome.trial);
        else console.error(`At ${values.join(", ")}: ${outcome.reason}`);
      },
    });
    statusLine("");
    const done = points.flatMap(({ values }) => {
      const trial = trials.get(values);
      return trial ? [{ values, trial }] : [];
    });
    if (done.length > 0) present(folder, flags, done);
    if (done.length < points.length)
      process.exitCode = signal.aborted ? ExitCode.interrupted : ExitCode.failed;
  });
}

function present(
  folder: string,
  flags: OutputFlags & { vary: Axis[] },
  points: { values: number[]; trial: Trial }[],
): void {
  const inputs = flags.vary.map(({ name }) => name);
  const rows = points.map(({ values, trial }) => ({
    ...Object.fromEntries(inputs.map((input, index) => [input, values[index]])),
    ...figuresOf(trial),
    ...energyByGasUnit(trial),
  }));
  const cells = points.map(({ values, trial: { result, verdict } }) => [
    ...values.map(String),
    statusOf(result),
    verdict.outcome,
    formatNumber(result.summary.electricityCost),
    formatNumber(result.summary.loadShed, 1),
  ]);
  const { currency = "$" } = points[0].trial.result.summary;
  const header = [...inputs, "Status", "Verifier", `Electricity ${currency}`, "Shed MWh"];
  console.log(flags.json ? JSON.stringify(rows, null, 2) : formatTable(header, cells, inputs.length + 2));
  finishStudy(
    folder,
    "sweep",
    rows,
    points.map(({ trial }) => trial),
  );
  const shown = points.map(({ values, trial }) => ({
    values,
    summary: trial.result.summary,
    passed: trial.verdict.passed,
  }));
  announceReport(() => writeSweepReport(folder, { inputs, points: shown }), flags.open);
}

/** MWh, as in the paper's Figure 8. */
function energyByGasUnit({ result }: Trial): Record<string, number> {
  const rows = result.tables.flatMap((tables) => tables["power/units"]);
  const ids = Object.keys(result.summary.days[0].creditRanks ?? {});
  return Object.fromEntries(
    ids.map((id) => [
      `output.${id}`,
      total(rows.filter((row) => row.id === id).map(({ output }) => Number(output))),
    ]),
  );
}
