import { refuse } from "../../../lib/errors.js";
import { quote, suggest } from "../../../lib/tables/names.js";
import type { Element } from "./xml.js";

export interface Range {
  min: number;
  max: number;
}

export function chooseScenario(root: Element, wanted: string | undefined): Element {
  const scenarios = root.all("scenario");
  if (wanted === undefined && scenarios.length <= 1) return root.child("scenario");
  const ids = scenarios.map((scenario) => scenario.attribute("id"));
  if (wanted === undefined) {
    refuse(
      root.at,
      `The file has ${ids.length} scenarios.`,
      `Choose one with --scenario. ${suggest("", ids)}`,
    );
  }
  return (
    scenarios[ids.indexOf(wanted)] ??
    refuse(root.at, `There is no scenario ${quote(wanted)}.`, suggest(wanted, ids))
  );
}

/** What a scenario says of each node, by id. */
export function nominations(scenario: Element, known: Set<string>): Map<string, Element> {
  const byId = new Map<string, Element>();
  for (const node of [...scenario.all("node"), ...scenario.all("innode")]) {
    const id = node.attribute("id");
    if (!known.has(id)) {
      refuse(
        node.at,
        `The network has no node ${quote(id)}.`,
        suggest(id, known, "Use the scenario's own network."),
      );
    }
    if (byId.has(id)) refuse(node.at, `The node ${quote(id)} appears twice.`, "Remove one.");
    byId.set(id, node);
  }
  return byId;
}

/** The bounds that a scenario's node states for a quantity. */
export function statedBounds(node: Element, quantity: "pressure" | "flow"): Partial<Range> {
  const bounds: Partial<Range> = {};
  for (const element of node.all(quantity)) {
    const [bound, value] = [element.attribute("bound"), element.value(quantity)];
    if (!["lower", "upper", "both"].includes(bound)) {
      refuse(element.at, `${quote(bound)} is no bound.`, "Use lower, upper or both.");
    }
    if (bound !== "upper") bounds.min = Math.max(value, bounds.min ?? value);
    if (bound !== "lower") bounds.max = Math.min(value, bounds.max ?? value);
  }
  return bounds;
}
