import { type Command, InvalidArgumentError, Option } from "commander";
import type { Method } from "../../lib/run/settings.js";
import { wholeNumber } from "../../lib/service/options.js";
import { ExitCode } from "../../lib/service/program.js";
import { quote } from "../../lib/tables/names.js";
import { counted } from "../../lib/words.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { readScenarioFile } from "../../toolkit/scenarios/table.js";
import type { StudyResult } from "../../toolkit/study/study.js";
import { printable } from "../../toolkit/text/table.js";
import { announceReport } from "../report/open.js";
import { addOutputFlags, chooseFolder, type OutputFlags } from "../run/deliver.js";
import { addRunFlags, methodList, settingsFrom } from "../run/flags.js";
import { withInterrupt } from "../run/interrupt.js";
import { statusLine } from "../run/progress.js";
import { studyDisplay } from "../study/progress.js";
import { addQueueFlags, type QueueFlags, queueFrom } from "../study/queue-flags.js";
import { formatAnswers } from "../study/table.js";

const HELP = `
The table has a column "scenario", and one for each input that varies, such as gas.pipes.4.flow_max,
contract.units.G1.price, scale.power.loads.*.demand, firstDay or method. An empty cell changes nothing, and the
flags above hold where a row does not say otherwise. To resume a study, give its folder as --out.

Examples:
  gridpipe study six-bus scenarios.csv --gas-variant congested --methods do,co,shared --out winter
  gridpipe study six-bus scenarios.csv --queue redis://queue.example.org --out winter`;

const INVALID_SHOWN = 3;

interface StudyFlags extends OutputFlags, Partial<QueueFlags> {
  methods?: Method[];
  jobs?: number;
  keep?: number;
}

function keepCount(text: string): number {
  if (text === "all") return Infinity;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, or "all".');
}

export function register(program: Command): void {
  const command = program
    .command("study")
    .summary("run a table of scenarios, on this machine or through a queue")
    .description(
      "Check every scenario of a table, run and verify each, and write study.csv with a report that compares the methods.",
    )
    .argument("<case>", "a case folder, or the name of a bundled case")
    .argument("<scenarios>", "a CSV file or a workbook, with a row for each scenario")
    .addOption(
      new Option("--methods <list>", "run each row by each of these, separated by commas")
        .argParser(methodList)
        .conflicts("method"),
    )
    .option(
      "--keep <n|all>",
      "how many of the worst scenarios keep their full results (default: 10)",
      keepCount,
    )
    .option(
      "--jobs <n>",
      "scenarios at once on this machine (default: one for each core)",
      wholeNumber(1, 256),
    );
  const queue = new Option("--queue <url>", "have workers run the scenarios, through this Redis");
  addQueueFlags(command, queue.conflicts("jobs"));
  addOutputFlags(addRunFlags(command), "the rows of study.csv as JSON")
    .addHelpText("after", HELP)
    .action(study);
}

async function study(name: string, file: string, flags: StudyFlags): Promise<void> {
  const { methods, keep, jobs, force, out = chooseFolder({}, "study") } = flags;
  const [folder, settings, table] = [locateCase(name), settingsFrom(flags), readScenarioFile(file)];
  const queue = flags.queue === undefined ? undefined : queueFrom({ ...flags, queue: flags.queue });
  const { runStudy } = await import("../../toolkit/study/study.js");
  await withInterrupt(async (signal) => {
    try {
      const options = { methods, keep, jobs, force, out, queue, signal, ...studyDisplay() };
      present(await runStudy({ folder }, table, settings, options).finally(() => statusLine("")), out, flags);
    } catch (error) {
      if (error !== signal.reason) throw error;
    }
    if (signal.aborted) process.exitCode = ExitCode.interrupted;
  });
}

function present({ rows, answers, report = "" }: StudyResult, out: string, flags: StudyFlags): void {
  console.log(flags.json ? JSON.stringify(rows, null, 2) : formatAnswers(answers));
  const invalid = answers.invalid
    .slice(0, INVALID_SHOWN)
    .map(({ name, method, status, reason = "" }) => `${quote(name)} by ${method}: ${status}. ${reason}`);
  if (answers.invalid.length > INVALID_SHOWN) invalid.push("study.csv has the reasons of the others.");
  const resume = `${counted(answers.pending, "scenario")} did not run. To go on, repeat the command with --out ${out}`;
  const lines = ["", ...invalid, ...(answers.pending > 0 ? [resume] : []), `The result is in ${out}`];
  console.error(printable(lines.join("\n")));
  announceReport(() => report, flags.open);
  if (rows.some(({ verified }) => verified === "unsolved")) process.exitCode = ExitCode.unsolvedDay;
  if (rows.some(({ status, verified }) => [status, verified].includes("failed")))
    process.exitCode = ExitCode.failed;
}
