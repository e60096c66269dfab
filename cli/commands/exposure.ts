import type { Command } from "commander";
import { DAYS_READ } from "../../lib/exposure/measure.js";
import type { Exposure } from "../../lib/exposure/types.js";
import { exposureHeadline, HOW_TO_READ, itemColumns, MARK_COLUMNS } from "../../lib/exposure/words.js";
import { wholeNumber } from "../../lib/service/options.js";
import { type ExposureQuery, exposureOf } from "../../toolkit/exposure/read.js";
import { formatTable, printable } from "../../toolkit/text/table.js";
import { addOperatorFlags } from "../remote/server.js";

export function register(program: Command): void {
  const command = program
    .command("exposure")
    .summary("measure what an operator's messages gave away")
    .description(
      "Read an operator's disclosure log as the other operator could, and score the guesses against its own case.",
    );
  addOperatorFlags(command)
    .option("--case <case>", "the case that the run was solved from, if the store does not hold its inputs")
    .option("--run <id>", "the run to read (default: the newest that has finished a day)")
    .option("--to <day>", "the last day to read (default: the latest)", wholeNumber(1, 99_999))
    .option("--days <n>", "how many days to read", wholeNumber(1, DAYS_READ.most), DAYS_READ.usual)
    .option("--json", "print JSON in place of the tables")
    .addHelpText(
      "after",
      `
Example:
  gridpipe run six-bus --gas-variant congested --stores stores
  gridpipe exposure --data stores/gno --case six-bus`,
    )
    .action(async (flags: ExposureQuery & { json?: boolean }) => {
      const exposure = await exposureOf(flags);
      console.log(
        flags.json ? JSON.stringify({ ...exposure, note: HOW_TO_READ }, null, 2) : describe(exposure),
      );
    });
}

function describe(exposure: Exposure): string {
  const { run, findings } = exposure;
  const overview = tableOf(
    findings,
    [["Guess", ({ title }) => title], ["Measure", ({ measure }) => measure], ...MARK_COLUMNS],
    2,
  );
  const details = findings.flatMap(({ title, items = [] }) =>
    items.some(({ score }) => score !== undefined)
      ? [`${title}\n${tableOf(items, itemColumns(items), 1)}`]
      : [],
  );
  return printable(
    [`${exposureHeadline(exposure)}, in run ${run}`, overview, HOW_TO_READ, ...details].join("\n\n"),
  );
}

function tableOf<Row>(rows: Row[], columns: [string, (row: Row) => string][], textColumns: number): string {
  const cells = rows.map((row) => columns.map(([, cell]) => cell(row)));
  return formatTable(
    columns.map(([heading]) => heading),
    cells,
    textColumns,
  );
}
