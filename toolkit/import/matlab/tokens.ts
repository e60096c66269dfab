export interface Token {
  kind: "number" | "string" | "name" | "function" | "comment" | "newline" | "symbol" | "end";
  text: string;
  line: number;
  /** Whether a space comes before it. In a matrix, `1 -2` is two numbers and `1-2` is a sum. */
  spaced: boolean;
}

const PATTERNS: [Token["kind"] | "space", RegExp][] = [
  ["space", /[^\S\n]+|\.\.\.[^\n]*\n?/y],
  ["number", /[+-]?(?:(?:\d+(?:\.(?!\.\.|[*/^])\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?|[Ii]nf|NaN|nan)(?!\w)/y],
  ["newline", /\n/y],
  ["comment", /[%#][^\n]*/y],
  // Published files have function names that MATLAB would refuse, so the whole line is one token.
  ["function", /function\b[^\n%;]*/y],
  ["name", /[A-Za-z]\w*(?:\.[A-Za-z]\w*){0,8}/y],
  ["string", /'(?:[^'\n]|''){0,10000}'|"(?:[^"\n]|""){0,10000}"/y],
  ["symbol", /\.[*/^]|./suy],
];

/** Returns a function that gives the next token of a MATLAB file. */
export function tokenReader(source: string): () => Token {
  const text = withoutBlockComments(source);
  let position = 0;
  let line = 1;
  const match = (): [Token["kind"] | "space", string] => {
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = position;
      if (pattern.test(text)) return [kind, text.slice(position, pattern.lastIndex)];
    }
    return ["end", ""];
  };
  return () => {
    for (let spaced = false; ; spaced = true) {
      const [kind, found] = match();
      const start = line;
      position += found.length;
      if (found.endsWith("\n")) line++;
      if (kind !== "space") return { kind, text: found, line: start, spaced };
    }
  };
}

/** Empties the lines from `%{` to `%}`, which may nest, and keeps the line numbers. */
function withoutBlockComments(source: string): string {
  let depth = 0;
  return source
    .split("\n")
    .map((line) => {
      const mark = line.trim();
      if (mark === "%{") depth++;
      if (depth === 0) return line;
      if (mark === "%}") depth--;
      return "";
    })
    .join("\n");
}
