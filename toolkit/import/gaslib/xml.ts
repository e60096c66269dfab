import { XMLParser, XMLValidator } from "fast-xml-parser";
import { refuse } from "../../../lib/errors.js";
import { quote, suggest } from "../../../lib/tables/names.js";
import type { Place } from "../../../lib/tables/problems.js";
import { lineFinder, MAX_DEPTH, MAX_ITEMS, refuseSize } from "../text.js";
import { GASLIB_UNITS } from "../units.js";

type Quantity = keyof typeof GASLIB_UNITS;

const NUMERAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** An XML element, without namespaces. It remembers which children were read, so the rest can be listed. */
export class Element {
  private readonly asked = new Set<string>();

  constructor(
    readonly name: string,
    readonly at: Place,
    readonly attributes: Map<string, string>,
    readonly children: Element[],
  ) {}

  attribute(name: string): string {
    return (
      this.attributes.get(name) ?? refuse(this.at, `<${this.name}> has no ${name}.`, "Add the attribute.")
    );
  }

  all(name: string): Element[] {
    this.asked.add(name);
    return this.children.filter((child) => child.name === name);
  }

  optional(name: string): Element | undefined {
    const [first, second] = this.all(name);
    if (second) refuse(second.at, `<${this.name}> has <${name}> twice.`, "Remove one.");
    return first;
  }

  child(name: string): Element {
    return this.optional(name) ?? refuse(this.at, `<${this.name}> has no <${name}>.`, "Add it.");
  }

  unread(): string[] {
    return this.children.map((child) => child.name).filter((name) => !this.asked.has(name));
  }

  /** This element's `value` and `unit`, in SI units. */
  value(quantity: Quantity): number {
    const text = this.attribute("value");
    if (!NUMERAL.test(text) || !Number.isFinite(Number(text))) {
      refuse(
        { ...this.at, column: this.name },
        `${quote(text)} is not a number.`,
        "Write one, with a decimal point.",
      );
    }
    if (quantity === "number") return Number(text);
    const units = new Map(Object.entries(GASLIB_UNITS[quantity]));
    const unit = this.attribute("unit");
    const toSi = units.get(unit);
    if (!toSi)
      refuse(
        { ...this.at, column: this.name },
        `${quote(unit)} is no unit for this.`,
        suggest(unit, [...units.keys()]),
      );
    return toSi(Number(text));
  }

  /** A child's value in SI units. The child may be missing only if there is a fallback. */
  measure(name: string, quantity: Quantity, fallback?: number): number {
    return this.optional(name)?.value(quantity) ?? fallback ?? this.child(name).value(quantity);
  }
}

type Parsed = Record<string | symbol, unknown>;

const ATTRIBUTES = ":@";
const POSITION = XMLParser.getMetaDataSymbol() as symbol;
const MAX_FAULT = 200;

const PARSER = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  removeNSPrefix: true,
  ignoreDeclaration: true,
  ignorePiTags: true,
  htmlEntities: true,
  maxNestedTags: MAX_DEPTH,
});

export function parseXml(file: string, text: string): Element {
  if (text.split("<", MAX_ITEMS + 2).length > MAX_ITEMS + 1) refuseSize(file, "tags");
  const lineAt = lineFinder(text);
  const doctype = text.search(/<!(DOCTYPE|ENTITY)/i);
  if (doctype >= 0)
    refuse({ file, row: lineAt(doctype) }, "A DOCTYPE is not read: GasLib has none.", "Remove it.");

  function convert(nodes: Parsed[]): Element[] {
    return nodes.flatMap((node) => {
      const [name, children] = Object.entries(node).find(([key]) => key !== ATTRIBUTES) ?? [];
      if (name === undefined || !Array.isArray(children)) return [];
      const row = lineAt((node[POSITION] as { startIndex: number } | undefined)?.startIndex ?? 0);
      return new Element(
        name,
        { file, row },
        new Map(Object.entries(node[ATTRIBUTES] ?? {})),
        convert(children),
      );
    });
  }

  const invalid = (row: number | undefined, fault: string) =>
    refuse({ file, row }, `This XML cannot be read: ${fault}`, "Correct it, or export the file again.");
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const { line, msg } = verdict.err;
    const unclosed = msg.startsWith("Invalid '[");
    invalid(
      unclosed ? lineAt(text.length) : line,
      unclosed ? "It ends inside an element." : msg.slice(0, MAX_FAULT),
    );
  }
  let nodes: Parsed[];
  try {
    nodes = PARSER.parse(text);
  } catch {
    return invalid(undefined, `A tag is malformed, or is nested more than ${MAX_DEPTH} deep.`);
  }
  return convert(nodes)[0] ?? invalid(undefined, "It has no element.");
}
