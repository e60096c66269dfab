/** Reads and evaluates what stands to the right of `=`. */
import { range } from "../../../lib/numbers.js";
import { quote } from "../../../lib/tables/names.js";
import { MAX_COLUMNS } from "../../../lib/tables/sheet.js";
import { MAX_DEPTH } from "../text.js";
import { type Arithmetic, FUNCTIONS, isScalar, type Operand } from "./arithmetic.js";
import type { Cursor } from "./cursor.js";
import type { Token } from "./tokens.js";
import type { Field, Value } from "./types.js";

export const CLOSING = new Map([
  ["[", "]"],
  ["{", "}"],
]);

const CONSTANTS = new Map(Object.entries({ pi: Math.PI, true: 1, false: 0 }));

const isSign = ({ text }: Token) => text === "+" || text === "-";
const isProduct = ({ text }: Token) => text === "*" || text === "/" || text === ".*" || text === "./";
const isPower = ({ text }: Token) => text === "^" || text === ".^";

/** What `TABLE(row, columns)` picks. Both count from 0, and with no row it is whole columns. */
export interface Selection {
  rows: Field["rows"];
  row?: number;
  columns: number[];
}

export class Expressions {
  #depth = 0;
  /** Directly inside brackets, a space may part two values. */
  #inBrackets = false;

  constructor(
    private readonly cursor: Cursor,
    private readonly fields: Map<string, Field>,
    private readonly arithmetic: Arithmetic,
  ) {}

  /** A table, from its opening bracket on. */
  matrix(): Field["rows"] {
    const { cursor } = this;
    const opening = cursor.next();
    const closing = CLOSING.get(opening.text) ?? cursor.refuseCode(opening);
    return this.#nested(opening, true, () => {
      const rows: Field["rows"] = [];
      let values: Value[] | undefined;
      let separated = true;
      while (!cursor.accept(closing)) {
        const token = cursor.peek();
        if (token.kind === "end")
          cursor.refuse(opening, "This table is never closed.", "Check that the file is complete.");
        const endsRow = token.kind === "newline" || token.text === ";";
        const isSeparator = endsRow || token.kind === "comment" || token.text === ",";
        if (endsRow) values = undefined;
        if (isSeparator) cursor.next();
        else {
          if (!separated && !token.spaced) cursor.refuseCode(token);
          if (!values) {
            values = [];
            rows.push({ line: token.line, values });
          }
          if (values.push(this.value()) > MAX_COLUMNS) {
            const cause = `This row has more than the limit of ${MAX_COLUMNS} values.`;
            cursor.refuse(token, cause, "End each row with a semicolon.");
          }
        }
        separated = isSeparator;
      }
      return rows;
    });
  }

  /** A text, or one number. */
  value(): Value {
    if (this.cursor.peek().kind !== "string") return this.#scalar();
    const { text } = this.cursor.next();
    return text.slice(1, -1).replaceAll(text[0].repeat(2), text[0]);
  }

  /** What whole columns may be given: a sum, or their values written out. */
  columns(): Operand {
    const first = this.cursor.peek();
    return first.text === "[" ? this.#read(first, this.#whole(first, this.matrix())) : this.#sum();
  }

  /** The subscripts that follow the table `name`. */
  selection(name: Token): Selection {
    const { cursor } = this;
    const { rows } = this.fields.get(name.text) ?? cursor.refuseCode(name);
    const width = rows[0]?.values.length ?? 0;
    const within = (index: Value, count: number, noun: string) => {
      if (typeof index === "number" && Number.isInteger(index) && index >= 1 && index <= count)
        return index - 1;
      const cause = `${name.text} has no ${noun} ${typeof index === "number" ? index : quote(index)}.`;
      return cursor.refuse(name, cause, `It has ${count}: correct the subscript, or complete the table.`);
    };
    cursor.expect("(");
    const selection = this.#nested(name, false, () => {
      const row = cursor.accept(":") ? undefined : within(this.#scalar(), rows.length, "row");
      cursor.expect(",");
      if (cursor.peek().text === "[") {
        const listed = this.matrix().flatMap(({ values }) => values);
        if (listed.length === 0) cursor.refuseCode(name);
        return { rows, row, columns: listed.map((index) => within(index, width, "column")) };
      }
      const first = within(this.#scalar(), width, "column");
      const last = cursor.accept(":") ? within(this.#scalar(), width, "column") : first;
      if (last < first) cursor.refuseCode(name);
      return { rows, row, columns: range(last - first + 1).map((i) => first + i) };
    });
    cursor.expect(")");
    if (selection.row === undefined) this.#checkEven(name, rows);
    return selection;
  }

  #scalar(): number {
    const first = this.cursor.peek();
    const operand = this.#sum();
    return isScalar(operand) ? operand : this.cursor.refuseCode(first);
  }

  #sum(): Operand {
    const { cursor } = this;
    let left = this.#product();
    // In a table, `1 -2` is two values, and both `1-2` and `1 - 2` are one.
    while (isSign(cursor.peek()) && !(this.#inBrackets && cursor.peek().spaced && !cursor.peek(1).spaced))
      left = this.arithmetic.operate(cursor.next(), left, this.#product());
    return left;
  }

  #product(): Operand {
    let left = this.#signed(this.#power);
    while (isProduct(this.cursor.peek()))
      left = this.arithmetic.operate(this.cursor.next(), left, this.#signed(this.#power));
    return left;
  }

  #signed(read: (this: Expressions) => Operand): Operand {
    const first = this.cursor.peek();
    let sign = 1;
    while (isSign(this.cursor.peek())) if (this.cursor.next().text === "-") sign = -sign;
    const operand = read.call(this);
    return sign > 0 ? operand : this.arithmetic.apply(first, (value) => -value, operand);
  }

  #power(): Operand {
    const { cursor } = this;
    let base = this.#primary();
    while (isPower(cursor.peek())) {
      const operator = cursor.next();
      const hasSign = isSign(cursor.peek());
      base = this.arithmetic.operate(operator, base, this.#signed(this.#primary));
      // The order of `a^-b^c` is a special case, which is not worth a guess.
      if (hasSign && isPower(cursor.peek())) cursor.refuseCode(operator);
    }
    return base;
  }

  #primary(): Operand {
    const { cursor } = this;
    if (cursor.peek().text === "(") return this.#parenthesised();
    const token = cursor.next();
    if (token.kind === "number") return Number(token.text.replace(/inf/i, "Infinity").replace(/d/i, "e"));
    if (token.kind !== "name") cursor.refuseCode(token);
    const field = this.fields.get(token.text);
    if (cursor.peek().text === "(" && !(this.#inBrackets && cursor.peek().spaced)) {
      if (field) return this.#read(token, this.selection(token));
      const operation = FUNCTIONS.get(token.text) ?? cursor.refuseCode(token);
      return this.arithmetic.apply(token, operation, this.#parenthesised());
    }
    if (!field) return CONSTANTS.get(token.text) ?? cursor.refuseCode(token);
    const { rows } = field;
    const value = rows.length === 1 && rows[0].values.length === 1 ? rows[0].values[0] : undefined;
    field.working = !token.text.includes(".");
    return typeof value === "number" ? value : cursor.refuseCode(token);
  }

  #parenthesised(): Operand {
    const operand = this.#nested(this.cursor.next(), false, () => this.#sum());
    this.cursor.expect(")");
    return operand;
  }

  #nested<T>(at: Token, inBrackets: boolean, read: () => T): T {
    if (++this.#depth > MAX_DEPTH)
      this.cursor.refuse(at, `Brackets are nested more than ${MAX_DEPTH} deep.`, "Use fewer.");
    const outer = this.#inBrackets;
    this.#inBrackets = inBrackets;
    const result = read();
    this.#inBrackets = outer;
    this.#depth--;
    return result;
  }

  #whole(at: Token, rows: Field["rows"]): Selection {
    if (rows.length === 0) this.cursor.refuseCode(at);
    this.#checkEven(at, rows);
    return { rows, columns: range(rows[0].values.length) };
  }

  #checkEven(at: Token, rows: Field["rows"]): void {
    this.arithmetic.spend(at, rows.length);
    const uneven = rows.find(({ values }) => values.length !== rows[0].values.length);
    if (uneven) {
      this.cursor.refuse(
        { ...at, line: uneven.line },
        `This row has ${uneven.values.length} values, and the first row of its table has ${rows[0].values.length}.`,
        "Give every row the same columns.",
      );
    }
  }

  #read(at: Token, { rows, row, columns }: Selection): Operand {
    const width = columns.length;
    return this.arithmetic.build(at, row === undefined ? rows.length : 1, width, (i) => {
      const value = rows[row ?? Math.floor(i / width)].values[columns[i % width]];
      return typeof value === "number" ? value : this.cursor.refuseCode(at);
    });
  }
}
