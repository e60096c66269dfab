import { setImmediate } from "node:timers/promises";
import { Zip, ZipDeflate } from "fflate";
import type { ResultByDay } from "../results/by-day.js";
import { dayLines, headerLine, Layout, SUMMARY_FILE, summaryText } from "../results/files.js";
import type { DayTables } from "../run/result.js";

/** A plain zip archive cannot state a larger size. */
const MAX_ZIP_BYTES = 2 ** 32 - 2 ** 20;

/** Stores are read synchronously, so other requests get a turn before each day. */
async function* daysOf(result: ResultByDay, only?: string): AsyncGenerator<[number, DayTables]> {
  for (const { day } of result.summary.days) {
    await setImmediate();
    yield [day, await result.tablesOf(day, only)];
  }
}

/** A `RunResult` as JSON, a day at a time. */
export async function* jsonOf(result: ResultByDay): AsyncGenerator<string> {
  yield `{"summary":${JSON.stringify(result.summary)},"tables":[`;
  let comma = "";
  for await (const [, tables] of daysOf(result)) {
    yield comma + JSON.stringify(tables);
    comma = ",";
  }
  yield "]}";
}

/** A result folder as a zip archive. Its files follow one another, so the days are read once for each. */
export async function* zipOf(result: ResultByDay): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const archive = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  const begin = (path: string, text: string) => {
    const file = new ZipDeflate(path);
    archive.add(file);
    file.push(Buffer.from(text));
    return file;
  };
  begin(SUMMARY_FILE, summaryText(result.summary)).push(new Uint8Array(), true);
  yield* ready.splice(0);

  let bytes = 0;
  const layout = new Layout(result.summary);
  for await (const [, tables] of daysOf(result)) layout.add(tables);
  for (const [name, columns] of layout.tables()) {
    const file = begin(`${name}.csv`, headerLine(columns));
    for await (const [day, tables] of daysOf(result, name)) {
      const lines = Buffer.from(dayLines(result.summary, columns, day, tables[name]));
      bytes += lines.length;
      if (bytes > MAX_ZIP_BYTES)
        throw new Error("The tables are too large for a zip archive. Ask for fewer days.");
      file.push(lines);
      yield* ready.splice(0);
    }
    file.push(new Uint8Array(), true);
  }
  archive.end();
  yield* ready;
}
