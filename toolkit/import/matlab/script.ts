import { refuse } from "../../../lib/errors.js";
import { quote } from "../../../lib/tables/names.js";
import { MAX_COLUMNS } from "../../../lib/tables/sheet.js";
import { MAX_ITEMS, refuseSize } from "../text.js";
import { type Token, tokenReader } from "./tokens.js";

export type Value = number | string;

/** One assignment. A scalar is a matrix of one value. */
export interface Field {
  line: number;
  rows: { line: number; values: Value[] }[];
  /** The comment just above it, which may name its columns. */
  comment: string;
}

export interface Script {
  file: string;
  /** What the file's function returns, if that is one variable. */
  output?: string;
  /** By full name, such as `mpc.bus`. As in MATLAB, the last assignment holds. */
  fields: Map<string, Field>;
}

const CLOSING = new Map([
  ["[", "]"],
  ["{", "}"],
]);

/** Reads a MATLAB file that only assigns literals. Nothing is evaluated: any other line is refused. */
export function parseScript(file: string, text: string): Script {
  if (text.split(/[\n;]+/, MAX_ITEMS + 1).length > MAX_ITEMS) refuseSize(file, "rows");
  const next = tokenReader(text);
  const script: Script = { file, fields: new Map() };

  function refuseCode({ line }: Token): never {
    refuse(
      { file, row: line },
      `This line is not plain data, and MATLAB code is never run: ${quote(text.split("\n", line)[line - 1].trim())}.`,
      "Write the values out, for example with MATPOWER's savecase.",
    );
  }

  function literal(token: Token): Value {
    if (token.kind === "number") return Number(token.text.replace(/inf/i, "Infinity").replace(/d/i, "e"));
    if (token.kind === "string")
      return token.text.slice(1, -1).replaceAll(token.text[0].repeat(2), token.text[0]);
    if (token.text === "true" || token.text === "false") return Number(token.text === "true");
    return refuseCode(token);
  }

  function matrix(opening: Token): Field["rows"] {
    const rows: Field["rows"] = [];
    let values: Value[] | undefined;
    let separated = true;
    for (let token = next(); token.text !== CLOSING.get(opening.text); token = next()) {
      if (token.kind === "end") {
        refuse(
          { file, row: opening.line },
          "This table is never closed.",
          "Check that the file is complete.",
        );
      }
      const endsRow = token.kind === "newline" || token.text === ";";
      const isSeparator = endsRow || token.kind === "comment" || token.text === ",";
      if (endsRow) values = undefined;
      if (!isSeparator) {
        if (!separated && !token.spaced) refuseCode(token);
        if (!values) {
          values = [];
          rows.push({ line: token.line, values });
        }
        if (values.push(literal(token)) > MAX_COLUMNS) {
          refuse(
            { file, row: token.line },
            `This row has more than the limit of ${MAX_COLUMNS} values.`,
            "End each row with a semicolon.",
          );
        }
      }
      separated = isSeparator;
    }
    return rows;
  }

  function assignment(name: Token, comment: string): void {
    if (name.kind !== "name" || next().text !== "=") refuseCode(name);
    const first = next();
    const rows = CLOSING.has(first.text) ? matrix(first) : [{ line: first.line, values: [literal(first)] }];
    const after = next();
    if (!isBetweenStatements(after)) refuseCode(after);
    script.fields.set(name.text, { line: name.line, rows, comment });
  }

  let comment = "";
  for (let token = next(); token.kind !== "end" && token.text !== "return"; token = next()) {
    if (token.kind === "comment" && !comment.startsWith("%column_names%")) comment = token.text;
    if (isBetweenStatements(token) || token.text === "end" || token.text === "endfunction") continue;
    if (token.kind !== "function") assignment(token, comment);
    else if (script.fields.size > 0) refuseCode(token);
    else script.output = /^function[\s[]+(\w+)[\s\]]*=/.exec(token.text)?.[1];
    comment = "";
  }
  return script;
}

function isBetweenStatements({ kind, text }: Token): boolean {
  return kind === "newline" || kind === "comment" || kind === "end" || text === ";" || text === ",";
}
