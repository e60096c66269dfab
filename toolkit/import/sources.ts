import { existsSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { findDatedHeader } from "../../lib/case/profile-sheet.js";
import type { Side } from "../../lib/case/types.js";
import { refuse } from "../../lib/errors.js";
import { SIDES } from "../../lib/results/tables.js";
import { looseName } from "../../lib/tables/names.js";
import { readText } from "../../lib/tables/text.js";
import { earlyLines } from "../../lib/workbook/table.js";
import { isWorkbook, openWorkbook } from "../../lib/workbook/workbook.js";
import { locateCase } from "../case/locate.js";
import { type Element, parseXml } from "./gaslib/xml.js";
import { isObject, type JsonObject, parseJson } from "./json.js";
import { parseScript, type Script } from "./matlab/script.js";
import { isPypsaFolder } from "./pypsa/read.js";
import { MAX_FILE_BYTES } from "./text.js";

export type Source = { file: string } & (
  | { format: "MATPOWER" | "matgas"; script: Script; prefix: string }
  | { format: "pglib-uc" | "GasPowerModels links"; json: JsonObject }
  | { format: "GasLib network" | "GasLib scenario" | "GasLib station details"; root: Element }
  | { format: "link table" | "profile table" | "PyPSA" }
  | { format: "case"; folder: string; side: Side }
);

const XML_ROOTS = new Map([
  ["network", "GasLib network"],
  ["boundaryValue", "GasLib scenario"],
  ["compressorStations", "GasLib station details"],
  ["combinedDecisions", "GasLib station details"],
] as const);

const PACKED = new Map([
  [".mat", "Save it as a .m file with MATPOWER's savecase."],
  [".xls", "Save it as .xlsx."],
  [".xlsb", "Save it as .xlsx."],
  [".ods", "Save it as .xlsx."],
  [".zip", "Unpack it, and give the files in it."],
]);

const FORMATS =
  "Give a MATPOWER, matgas, GasLib, pglib-uc or GasPowerModels file, a PyPSA folder, a link or profile table, or a case.";

/** What a path holds, judged by its content. A case gives one source for each of its halves. */
export function recognise(file: string): Source[] {
  const isFolder = existsSync(file) ? statSync(file).isDirectory() : !/[./\\]/.test(file);
  if (isFolder) return isPypsaFolder(file) ? [{ file, format: "PyPSA" }] : caseHalves(file);
  const unpack = PACKED.get(extname(file).toLowerCase());
  if (unpack) refuse({ file }, "Only text files and .xlsx workbooks are read.", unpack);
  if (isWorkbook(file)) return recogniseSheets(file);
  const text = readText(file, MAX_FILE_BYTES);
  if (text.trim() === "") refuse({ file }, "The file is empty.", FORMATS);
  return [
    recogniseText(file, text) ?? refuse({ file }, "The format of this file is not recognised.", FORMATS),
  ];
}

function recogniseText(file: string, text: string): Source | undefined {
  const first = text.trimStart()[0];
  if (first === "<") {
    const root = parseXml(file, text);
    const format = [...XML_ROOTS].find(([name]) => name === root.name)?.[1];
    return format && { file, format, root };
  }
  if (first === "{" || first === "[") {
    const json = parseJson(file, text);
    if (!isObject(json)) return undefined;
    if ("thermal_generators" in json || "time_periods" in json) return { file, format: "pglib-uc", json };
    return "it" in json ? { file, format: "GasPowerModels links", json } : undefined;
  }
  if (
    /^[ \t]*(function[ \t[][^\n=]{0,200}=|(\w{1,63}\.)?(baseMVA|bus|junction)[ \t]*=|m[pg]c\.)/m.test(text)
  ) {
    return recogniseScript(parseScript(file, text));
  }
  return recogniseTable(file, text.split("\n", 50), 1);
}

/** A link table names at least `linkColumns` of its required columns. */
function recogniseTable(file: string, lines: string[], linkColumns: number): Source | undefined {
  const cells = new Set(lines.flatMap((line) => line.split(/[,;\t|"]/, 1000).map(looseName)));
  if (["unit", "gasnode", "heatrate"].filter((name) => cells.has(name)).length >= linkColumns)
    return { file, format: "link table" };
  const isProfiles = cells.has("period") || findDatedHeader(lines) !== undefined;
  return isProfiles ? { file, format: "profile table" } : undefined;
}

/** One workbook may hold both the links and the profiles. */
function recogniseSheets(file: string): Source[] {
  const visible = openWorkbook(file).tabs.filter(({ hidden }) => !hidden);
  if (visible.some(({ name }) => /^(nodes|buses)$/i.test(name))) {
    const fix = "Put it in the gas/ or power/ folder of a case, beside settings.yaml. It needs no import.";
    refuse({ file }, "This workbook holds a half of a case.", fix);
  }
  // A sheet of notes may well have a cell that says "unit".
  const sources = visible.flatMap(
    (tab) =>
      recogniseTable(
        file,
        earlyLines(tab).map(({ text }) => text),
        2,
      ) ?? [],
  );
  if (sources.length === 0) {
    const fix = "Give a sheet the columns unit, gas_node and heat_rate; or period or time, power and gas.";
    refuse({ file }, "No sheet holds a link table or a profile table.", fix);
  }
  return [...new Map(sources.map((source) => [source.format, source])).values()];
}

/** Version 1 of MATPOWER's format has plain variables in place of a struct. */
function recogniseScript(script: Script): Source | undefined {
  const { file, output, fields } = script;
  for (const prefix of [`${output}.`, "mpc.", "mgc.", ""]) {
    const has = (...names: string[]) => names.some((name) => fields.has(prefix + name));
    if (has("baseMVA", "bus")) return { file, format: "MATPOWER", script, prefix };
    if (has("junction", "units")) return { file, format: "matgas", script, prefix };
  }
  return undefined;
}

/** `CASE/gas` and `CASE/power` name one half. */
function caseHalves(file: string): Source[] {
  const named = existsSync(join(file, "settings.yaml"))
    ? SIDES.filter((side) => side === basename(resolve(file)))
    : [];
  const folder = named.length > 0 ? dirname(resolve(file)) : locateCase(file);
  const present = named.length > 0 ? named : SIDES.filter((side) => existsSync(join(folder, side)));
  if (present.length === 0)
    refuse({ file }, "This case has neither gas/ nor power/.", "Give a complete case.");
  return present.map((side) => ({ file, format: "case", folder, side }));
}
