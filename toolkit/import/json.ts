import type * as z from "zod";
import { InputError, refuse } from "../../lib/errors.js";
import { quote } from "../../lib/tables/names.js";
import { lineFinder, MAX_DEPTH, MAX_ITEMS, refuseSize } from "./text.js";

const MOST_PROBLEMS = 20;
/** The characters that V8 quotes on each side of a syntax error. */
const EXCERPT = 10;

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function parseJson(file: string, text: string): unknown {
  checkStructure(file, text);
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = faultPosition((error as SyntaxError).message, text);
    const excerpt = quote(text.slice(Math.max(0, position - EXCERPT), position + EXCERPT));
    return refuse(
      { file, row: lineFinder(text)(position) },
      `This is not valid JSON, near ${excerpt}.`,
      "Correct it, or export the file again.",
    );
  }
}

/** V8 gives either the position, or the text round it, or neither if the file ends too soon. */
function faultPosition(message: string, text: string): number {
  const [, cut, around] = /^Unexpected token .*?, (\.\.\.)?"(.*)"/s.exec(message) ?? [];
  if (around !== undefined) return cut ? text.indexOf(around) + EXCERPT : 0;
  return Number(/position (\d+)/.exec(message)?.[1] ?? text.length);
}

/** Refuses too many values, deep nesting, and a repeated key, of which `JSON.parse` would silently keep the last. */
function checkStructure(file: string, text: string): void {
  const open: Set<string>[] = [];
  let lastString = "";
  let values = 0;
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (char === "," && ++values >= MAX_ITEMS) refuseSize(file, "values");
    if (char === '"') {
      const start = i;
      for (i++; i < text.length && text[i] !== '"'; i++) if (text[i] === "\\") i++;
      lastString = text.slice(start, i + 1);
    } else if (char === "{" || char === "[") {
      if (open.push(new Set()) > MAX_DEPTH) {
        refuse(
          { file, row: lineFinder(text)(i) },
          `This is nested more than ${MAX_DEPTH} deep.`,
          "Export the file again.",
        );
      }
    } else if (char === "}" || char === "]") open.pop();
    else if (char === ":" && lastString) {
      if (open.at(-1)?.has(lastString)) {
        refuse(
          { file, row: lineFinder(text)(i) },
          `The key ${lastString.slice(0, 60)} appears twice.`,
          "Rename or remove one.",
        );
      }
      open.at(-1)?.add(lastString);
      lastString = "";
    }
  }
}

/** Checks a part of a JSON file, found at `path`, against its schema. */
export function shaped<T>(schema: z.ZodType<T>, value: unknown, file: string, path: string[] = []): T {
  const result = schema.safeParse(value, {
    error: ({ input }) => (input === undefined ? "This is missing" : undefined),
  });
  if (result.success) return result.data;
  throw new InputError(
    result.error.issues.slice(0, MOST_PROBLEMS).map((issue) => ({
      file,
      column: [...path, ...issue.path].join(".") || undefined,
      cause: `${issue.message}.`,
      fix: "Correct it.",
    })),
  );
}

/** The keys of `value` that `schema` does not know. */
export function unknownKeys(schema: z.ZodObject, value: unknown): string[] {
  return isObject(value) ? Object.keys(value).filter((key) => !Object.hasOwn(schema.shape, key)) : [];
}
