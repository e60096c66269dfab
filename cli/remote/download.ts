import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import type { Exposure } from "../../lib/exposure/types.js";
import type { DayRange, ResultByDay } from "../../lib/results/by-day.js";
import { wholeNumber } from "../../lib/service/options.js";
import { writeRunReport } from "../../toolkit/report/write.js";
import type { CaseWriter } from "../../toolkit/results/day-cases.js";
import { writeExposure } from "../../toolkit/results/exposure-file.js";
import { readResultFolder, writeResultByDay } from "../../toolkit/results/folder.js";
import { formatNumber } from "../../toolkit/text/table.js";
import { announceResult, chooseFolder, type OutputFlags } from "../run/deliver.js";

/** A report holds its whole result in memory, so a download makes none past this many table rows. */
const REPORT_ROWS = 1_000_000;

export function addRangeFlags(command: Command, condition = ""): Command {
  const day = wholeNumber(1, 99_999);
  return command
    .option("--from <day>", `${condition}the first day to download`, day)
    .option("--to <day>", `${condition}the last day to download`, day);
}

export function rangeFrom({ from, to, version }: DayRange): DayRange {
  if (from && to && from > to) throw new InputError(`--from ${from} is after --to ${to}. Swap them.`);
  if (version && !to) throw new InputError("--earlier needs --to, with the day that was redone.");
  return { from, to, version };
}

/** As `deliver`, for a result that comes a day at a time. */
export async function download(
  result: ResultByDay,
  flags: OutputFlags,
  source?: string | CaseWriter,
  exposure?: Exposure,
): Promise<void> {
  const folder = chooseFolder(flags, result.summary.method);
  const rows = await writeResultByDay(folder, result, source);
  if (exposure) writeExposure(folder, exposure);
  announceResult(result.summary, folder, flags, () => {
    if (rows <= REPORT_ROWS) return writeRunReport(folder, readResultFolder(folder));
    throw new InputError(
      `The tables have ${formatNumber(rows)} rows. Fetch fewer days with --from and --to, or try \`gridpipe report\`.`,
    );
  });
}
