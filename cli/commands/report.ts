import type { Command } from "commander";
import { locateCase } from "../../toolkit/case/locate.js";
import { writeRunReport } from "../../toolkit/report/write.js";
import { checkResultFolder, readResultFolder } from "../../toolkit/results/folder.js";
import { OPEN_FLAG, openReport } from "../report/open.js";

const HELP = `
The report shows the sides whose tables the result holds, so an operator can report on its own half.

Examples:
  gridpipe report trial --open
  gridpipe report downloaded-result --case our-half`;

export function register(program: Command): void {
  program
    .command("report")
    .summary("make a result's report.html again")
    .description("Write report.html into a result folder, in place of the one that is there.")
    .argument("<dir>", "a result folder")
    .option("--case <case>", "a case folder or a bundled case, in place of the result's own copy")
    .option(...OPEN_FLAG)
    .addHelpText("after", HELP)
    .action(async (folder: string, flags: { case?: string; open?: boolean }) => {
      const result = readResultFolder(folder);
      checkResultFolder(folder, true);
      const file = writeRunReport(folder, result, flags.case && locateCase(flags.case));
      console.log(file);
      if (flags.open) await openReport(file);
    });
}
