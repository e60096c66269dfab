import { MAX_ITEMS, refuseSize } from "../text.js";
import { Arithmetic, valueAt } from "./arithmetic.js";
import { INDEX_FUNCTIONS } from "./column-names.js";
import { Cursor, isBetweenStatements } from "./cursor.js";
import { CLOSING, Expressions } from "./expression.js";
import type { Token } from "./tokens.js";
import type { Script } from "./types.js";

export type { Field, Script, Value } from "./types.js";

/** Inside a block that is passed over, these would change where it ends or what holds in its place. */
const CONTROL =
  /^(if|else|elseif|for|parfor|while|do|switch|try|spmd|unwind_protect|end(for|while|function))$/;

/**
 * Reads a MATLAB file that assigns values, and works out its arithmetic on numbers and whole columns. Nothing in
 * it is run: any other line is refused.
 */
export function parseScript(file: string, text: string): Script {
  if (text.split(/[\n;]+/, MAX_ITEMS + 1).length > MAX_ITEMS) refuseSize(file, "rows");
  const cursor: Cursor = new Cursor(file, text);
  const script: Script = { file, fields: new Map() };
  const { fields } = script;
  const arithmetic = new Arithmetic(cursor);
  const expressions = new Expressions(cursor, fields, arithmetic);

  function assignField(name: Token, comment: string): void {
    cursor.expect("=");
    const { text, line } = cursor.peek();
    const rows = CLOSING.has(text) ? expressions.matrix() : [{ line, values: [expressions.value()] }];
    fields.set(name.text, { line: name.line, rows, comment });
  }

  /** `mpc.bus(:, [PD QD]) = …` */
  function assignColumns(name: Token): void {
    const { rows, row, columns } = expressions.selection(name);
    if (row !== undefined) cursor.refuseCode(name);
    const equals = cursor.peek();
    cursor.expect("=");
    const operand = expressions.columns();
    arithmetic.checkFits(equals, operand, rows.length, columns.length);
    arithmetic.spend(name, rows.length * columns.length);
    let i = 0;
    for (const { values } of rows) for (const column of columns) values[column] = valueAt(operand, i++);
  }

  function define(at: Token, name: string, value: number): void {
    // A variable costs about as much time as this many values of a column.
    arithmetic.spend(at, 20);
    const { line } = at;
    fields.set(name, { line, rows: [{ line, values: [value] }], comment: "", working: true });
  }

  /** `[PQ, PV, …] = idx_bus`. The names get their values by position, whatever they are. */
  function nameColumns(opening: Token): void {
    const names: string[] = [];
    while (!cursor.accept("]")) {
      const token = cursor.next();
      if (!/^(~|[a-z]\w*)$/i.test(token.text)) cursor.refuseCode(opening);
      names.push(token.text);
      cursor.accept(",");
    }
    cursor.expect("=");
    const source = cursor.next();
    const outputs = INDEX_FUNCTIONS.get(source.text);
    if (!outputs || names.length > outputs.length) cursor.refuseCode(source);
    if (cursor.accept("(")) cursor.expect(")");
    for (const [i, name] of names.entries()) define(opening, name, outputs[i][1]);
  }

  /** `if NAME … end`, where the variable is 0. MATLAB would not enter the block either. */
  function passSwitchedOff(start: Token): void {
    const inParentheses = cursor.accept("(");
    const name = cursor.peek();
    if (!fields.has(name.text) || !(cursor.peek(1).text === ")" || isBetweenStatements(cursor.peek(1))))
      cursor.refuseCode(start);
    if (expressions.value() !== 0) cursor.refuseCode(start);
    if (inParentheses) cursor.expect(")");
    if (!isBetweenStatements(cursor.peek())) cursor.refuseCode(start);
    let depth = 0;
    while (depth > 0 || !(cursor.accept("end") || cursor.accept("endif"))) {
      const token = cursor.next();
      if (token.kind === "end") cursor.refuse(start, 'This "if" is never closed.', 'Add its "end".');
      // Two transposes on a line look like a text, which could hide the block's end.
      const mayHideEnd = token.kind === "string" && /\b(end|else)/.test(token.text);
      if (token.kind === "function" || CONTROL.test(token.text) || mayHideEnd) cursor.refuseCode(token);
      if (token.kind === "symbol")
        depth += Number("([{".includes(token.text)) - Number(")]}".includes(token.text));
    }
    script.switchedOff ??= new Set();
    script.switchedOff.add(name.text);
  }

  function statement(first: Token, comment: string): void {
    if (first.text === "[") nameColumns(first);
    else if (first.kind !== "name") cursor.refuseCode(first);
    else if (first.text === "if") passSwitchedOff(first);
    else if (first.text === "define_constants")
      for (const [name, value] of [...INDEX_FUNCTIONS.values()].flat()) define(first, name, value);
    else if (cursor.peek().text === "(") assignColumns(first);
    else assignField(first, comment);
    const after = cursor.next();
    if (!isBetweenStatements(after)) cursor.refuseCode(after);
  }

  let comment = "";
  for (let token = cursor.next(); token.kind !== "end" && token.text !== "return"; token = cursor.next()) {
    if (token.kind === "comment" && !comment.startsWith("%column_names%")) comment = token.text;
    if (isBetweenStatements(token) || token.text === "end" || token.text === "endfunction") continue;
    if (token.kind !== "function") statement(token, comment);
    else if (fields.size > 0) cursor.refuseCode(token);
    else script.output = /^function[\s[]+(\w+)[\s\]]*=/.exec(token.text)?.[1];
    comment = "";
  }
  return script;
}
