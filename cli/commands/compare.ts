import { join } from "node:path";
import { type Command, Option } from "commander";
import { METHODS, type Method } from "../../lib/run/settings.js";
import { ExitCode } from "../../lib/service/program.js";
import { checkCase } from "../../toolkit/case/check.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { excessOver, figuresOf, type Trial, trialOf } from "../../toolkit/compare/trial.js";
import { writeComparisonReport } from "../../toolkit/report/write.js";
import { checkResultFolder, writeResultFolder } from "../../toolkit/results/folder.js";
import { readCaseText } from "../../toolkit/scenarios/case-text.js";
import { runLocally } from "../../toolkit/study/local.js";
import { warn } from "../case/warn.js";
import { chooseStudyFolder, finishStudy } from "../compare/study-folder.js";
import { formatComparison } from "../compare/table.js";
import { announceReport } from "../report/open.js";
import { dayNotes } from "../run/day-table.js";
import { addOutputFlags, type OutputFlags } from "../run/deliver.js";
import { addRunFlags, methodList, RUN_SETTINGS, settingsFrom } from "../run/flags.js";
import { withInterrupt } from "../run/interrupt.js";
import { progressLine } from "../run/progress.js";

export function register(program: Command): void {
  const command = program
    .command("compare")
    .summary("run several methods on one case, and set them side by side")
    .description(
      "Run several methods on one case, verify each, and print one table. Each keeps its own result folder.",
    )
    .argument("<case>", "a case folder, or the name of a bundled case")
    .addOption(
      new Option("--methods <list>", "separated by commas")
        .argParser(methodList)
        .default([...METHODS], "all"),
    );
  addOutputFlags(
    addRunFlags(
      command,
      RUN_SETTINGS.filter((key) => key !== "method"),
    ),
    "the rows of compare.csv as JSON",
  )
    .addHelpText(
      "after",
      "\nExample:\n  gridpipe compare six-bus --gas-variant congested --methods do,co,shared,joint",
    )
    .action(compare);
}

async function compare(name: string, flags: OutputFlags & { methods: Method[] }): Promise<void> {
  const caseFolder = locateCase(name);
  const settings = settingsFrom(flags);
  warn(checkCase(caseFolder, settings));
  const folder = chooseStudyFolder(flags, "compare");
  for (const method of flags.methods) checkResultFolder(join(folder, method), flags.force ?? false);

  // One at a time, and each on new services, so that their times can be compared.
  const base = readCaseText(caseFolder, settings);
  const trials: Trial[] = [];
  const interrupted = await withInterrupt(async (signal) => {
    for (const method of flags.methods) {
      const progress = progressLine(`${method}: `);
      await runLocally([{ base, changes: [], settings: { ...settings, method } }], {
        signal,
        onProgress: (_, step) => progress.show(step),
        onOutcome(_, outcome) {
          progress.clear();
          if ("reason" in outcome) return console.error(`${method}: ${outcome.reason}`);
          const { result } = outcome.trial;
          writeResultFolder(join(folder, method), result, caseFolder);
          for (const note of result.summary.days.flatMap(dayNotes)) console.error(`${method}: ${note}`);
          trials.push(outcome.trial);
        },
      });
      if (!signal.aborted) continue;
      progress.clear();
      console.error(`${method}: The run was cancelled.`);
      return true;
    }
    return false;
  });

  if (trials.length > 0) {
    const rows = trials.map((trial) => ({
      ...figuresOf(trial),
      excessOverJoint: excessOver(trialOf(trials, "joint"), trial),
    }));
    console.log(flags.json ? JSON.stringify(rows, null, 2) : formatComparison(trials));
    finishStudy(folder, "compare", rows, trials);
    announceReport(() => writeComparisonReport(folder, trials, caseFolder), flags.open);
  }
  if (trials.length < flags.methods.length)
    process.exitCode = interrupted ? ExitCode.interrupted : ExitCode.failed;
}
