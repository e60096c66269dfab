import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { scratch } from "../support/folders.js";

export function tableFile(content: string | Buffer) {
  const file = join(scratch(), "scenarios.csv");
  writeFileSync(file, content);
  return file;
}

/** The rows of a study's table, without their times. */
export function studyTable(out: string) {
  const rows = parse(readFileSync(join(out, "study.csv")), { columns: true });
  return rows.map(({ seconds: _, ...rest }) => rest);
}
