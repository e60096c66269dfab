import { type JSONVisitor, visit } from "jsonc-parser";
import type * as z from "zod";
import { InputError, refuse } from "../../lib/errors.js";
import { quote } from "../../lib/tables/names.js";
import { lineFinder, MAX_DEPTH, MAX_ITEMS, refuseSize } from "./text.js";

const MOST_PROBLEMS = 20;
/** The characters that are quoted on each side of a syntax error. */
const EXCERPT = 10;

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function parseJson(file: string, text: string): unknown {
  checkJson(file, text);
  return JSON.parse(text);
}

/** Refuses bad syntax, too many values, deep nesting, and a repeated key, of which `JSON.parse` would keep the last. */
function checkJson(file: string, text: string): void {
  const at = (offset: number) => ({ file, row: lineFinder(text)(offset) });
  /** The keys so far of each object or array that is open. */
  const open: Set<string>[] = [];
  let values = 0;
  const begin = (offset: number) => {
    if (open.push(new Set()) > MAX_DEPTH) {
      refuse(at(offset), `This is nested more than ${MAX_DEPTH} deep.`, "Export the file again.");
    }
  };
  const end = () => open.pop();
  const visitor: JSONVisitor = {
    onObjectBegin: begin,
    onArrayBegin: begin,
    onObjectEnd: end,
    onArrayEnd: end,
    onSeparator(separator) {
      if (separator === "," && ++values >= MAX_ITEMS) refuseSize(file, "values");
    },
    onObjectProperty(key, offset, length) {
      const keys = open[open.length - 1];
      if (keys.has(key)) {
        const written = text.slice(offset, offset + Math.min(length, 60));
        refuse(at(offset), `The key ${written} appears twice.`, "Rename or remove one.");
      }
      keys.add(key);
    },
    onError(_code, offset) {
      const near = quote(text.slice(Math.max(0, offset - EXCERPT), offset + EXCERPT));
      refuse(at(offset), `This is not valid JSON, near ${near}.`, "Correct it, or export the file again.");
    },
  };
  visit(text, visitor, { disallowComments: true });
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
