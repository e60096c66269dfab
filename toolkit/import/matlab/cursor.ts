import { refuse } from "../../../lib/errors.js";
import { quote } from "../../../lib/tables/names.js";
import { type Token, tokenReader } from "./tokens.js";

/** A MATLAB file's tokens, with look-ahead. A number's sign is a token of its own, as `-2^2` is −4. */
export class Cursor {
  readonly #read: () => Token;
  readonly #ahead: Token[] = [];

  constructor(
    readonly file: string,
    private readonly text: string,
  ) {
    this.#read = tokenReader(text);
  }

  peek(skipped = 0): Token {
    while (this.#ahead.length <= skipped) {
      const token = this.#read();
      const [sign] = token.text;
      if (token.kind === "number" && (sign === "-" || sign === "+")) {
        this.#ahead.push({ ...token, kind: "symbol", text: sign });
        this.#ahead.push({ ...token, text: token.text.slice(1), spaced: false });
      } else this.#ahead.push(token);
    }
    return this.#ahead[skipped];
  }

  next(): Token {
    const token = this.peek();
    this.#ahead.shift();
    return token;
  }

  /** Passes the next token if it is `text`. */
  accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.next();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.refuseCode(this.peek());
  }

  refuse({ line }: Token, cause: string, fix: string): never {
    refuse({ file: this.file, row: line }, cause, fix);
  }

  refuseCode(token: Token): never {
    const line = this.text.split("\n", token.line)[token.line - 1].trim();
    this.refuse(
      token,
      `This line is not plain data or arithmetic on it, and MATLAB code is never run: ${quote(line)}.`,
      "Write the values out, for example with MATPOWER's savecase.",
    );
  }
}

export function isBetweenStatements({ kind, text }: Token): boolean {
  return kind === "newline" || kind === "comment" || kind === "end" || text === ";" || text === ",";
}
