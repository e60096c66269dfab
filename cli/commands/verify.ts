import type { Command } from "commander";
import { ExitCode } from "../../lib/service/program.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { printable } from "../../toolkit/text/table.js";
import { describeVerdict } from "../../toolkit/verify/describe.js";

const EXIT_CODES = {
  passed: ExitCode.done,
  failed: ExitCode.failed,
  unaudited: ExitCode.failed,
  unsolved: ExitCode.unsolvedDay,
};

const HELP = `
Exit codes:
  0  passed
  1  a violation, or no tables to audit
  2  the result or its case cannot be read
  3  no violation, but a day is gas-infeasible or not-converged

Examples:
  gridpipe run six-bus --out trial && gridpipe verify trial
  gridpipe verify downloaded-result --case our-half --json`;

export function register(program: Command): void {
  program
    .command("verify")
    .summary("audit a result against its case")
    .description("Recompute every constraint and cost of a result from its case, with no solver.")
    .argument("<dir>", "a result folder")
    .option("--case <case>", "a case folder or a bundled case, in place of the result's own copy")
    .option("--json", "print the verdict as JSON")
    .addHelpText("after", HELP)
    .action((folder: string, options: { case?: string; json?: boolean }) => {
      const verdict = verifyFolder(folder, options.case && locateCase(options.case));
      console.log(options.json ? JSON.stringify(verdict, null, 2) : printable(describeVerdict(verdict)));
      process.exitCode = EXIT_CODES[verdict.outcome];
    });
}
