import { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, parseDocument } from "yaml";
import { InputError } from "../errors.js";
import { looksGarbled, MIB, readDecoded } from "../tables/text.js";

export const MAX_YAML_BYTES = MIB;
const MAX_YAML_DEPTH = 20;
/** Counted with every alias expanded. */
const MAX_YAML_VALUES = 200_000;

/** A YAML value with its line. Scalars stay text, so that the id `007` is not the number 7. */
export interface YamlNode {
  line: number;
  /** How many values it holds, itself included. */
  size: number;
  text?: string;
  items?: YamlNode[];
  pairs?: { key: string; line: number; value: YamlNode }[];
}

export function readYaml(file: string): YamlNode {
  const { text: written, guessed } = readDecoded(file, MAX_YAML_BYTES);
  // Text copied from a web page may have a code fence, or no-break spaces where YAML needs plain ones.
  const source = written
    .replace(/^```\w*$/gm, "")
    .replace(/(?<=^|[:,-])\u00a0+/gm, (spaces) => " ".repeat(spaces.length));
  const refuse = (row: number | undefined, cause: string, fix: string) =>
    new InputError([{ file, row, cause, fix }]);
  const tooDeep = (row?: number) =>
    refuse(row, `Values are nested more than ${MAX_YAML_DEPTH} deep.`, "Flatten them.");
  if (nestsTooDeep(source)) throw tooDeep();

  const lineCounter = new LineCounter();
  const lineAt = (offset: number) => lineCounter.linePos(offset).line;
  const document = parseDocument(source, {
    schema: "failsafe",
    lineCounter,
    uniqueKeys: false,
    prettyErrors: false,
  });
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep();
  if (error) {
    const cause =
      error.code === "MULTIPLE_DOCS"
        ? "It holds several documents"
        : error.message.replace(/\p{Cc}/gu, " ").slice(0, 200);
    throw refuse(
      lineAt(error.pos[0]),
      `This is not valid YAML: ${cause}.`,
      "Check the indentation, brackets and quotes here.",
    );
  }

  const anchors = new Map<string, YamlNode>();
  function convert(node: unknown, outerLine: number, depth: number): YamlNode {
    if (!isAlias(node) && !isMap(node) && !isSeq(node) && !isScalar(node))
      return { line: outerLine, size: 1, text: "" };
    const line = node.range ? lineAt(node.range[0]) : outerLine;
    if (depth > MAX_YAML_DEPTH) throw tooDeep(line);
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target)
        throw refuse(
          line,
          "This alias has no anchor before it.",
          "Define the anchor, or put the text in quotes.",
        );
      return target;
    }
    const result: YamlNode = { line, size: 1 };
    const child = (inner: unknown, innerLine: number) => {
      const converted = convert(inner, innerLine, depth + 1);
      result.size += converted.size;
      if (result.size > MAX_YAML_VALUES) {
        throw refuse(
          line,
          `The file expands to more than ${MAX_YAML_VALUES} values.`,
          "Use fewer values or aliases.",
        );
      }
      return converted;
    };
    if (isSeq(node)) result.items = node.items.map((item) => child(item, line));
    else if (isMap(node)) {
      result.pairs = node.items.map((pair) => {
        const key = child(pair.key, line);
        return { key: key.text ?? "", line: key.line, value: child(pair.value, key.line) };
      });
    } else {
      const text = String(node.value ?? "").trim();
      if (guessed && looksGarbled(text))
        throw refuse(line, "The file is not UTF-8, and its encoding is unknown.", "Save it as UTF-8.");
      result.text = node.type === "PLAIN" && /^(~|null)$/i.test(text) ? "" : text;
    }
    if (node.anchor) anchors.set(node.anchor, result);
    return result;
  }
  return convert(document.contents, 1, 0);
}

/** Finds runaway nesting before the parser spends time and stack on it. */
function nestsTooDeep(source: string): boolean {
  let brackets = 0;
  let indicators = 0;
  for (const token of new Lexer().lex(source)) {
    if (token === "[" || token === "{") brackets++;
    else if (token === "]" || token === "}") brackets = Math.max(0, brackets - 1);
    else if (token === "-" || token === "?" || (token === ":" && brackets === 0)) indicators++;
    else if (token === "\n") indicators = 0;
    if (brackets + indicators > MAX_YAML_DEPTH) return true;
  }
  return false;
}
