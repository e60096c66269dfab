import { refuse } from "../../../lib/errors.js";
import { quote } from "../../../lib/tables/names.js";
import type { DraftHalf } from "../draft.js";
import { GasNetwork } from "../gas/network.js";
import type { Notes } from "../notes.js";
import type { ImportOptions } from "../options.js";
import { addConnection } from "./connections.js";
import { meanGas } from "./gas.js";
import { chooseScenario, nominations, type Range, statedBounds } from "./scenario.js";
import type { GasLib } from "./types.js";
import type { Element } from "./xml.js";

export type { GasLib };

/** Elements that bear only on heat, on a scenario's odds, or on a loss that has its own warning. */
const HARMLESS =
  /^(calorificValue|coefficient-[ABC]-heatCapacity|heatTransferCoefficient|scenarioProbability|diameter(In|Out)?)$/;

/** A GasLib network (`.net`), under a nomination (`.scn`) if there is one, as a gas half. */
export function readGasLib(
  root: Element,
  boundary: Element | undefined,
  options: ImportOptions,
  notes: Notes,
): DraftHalf {
  const nodes = root.child("nodes").children;
  const connections = root.child("connections").children;
  const stray = nodes.find(({ name }) => !["source", "sink", "innode"].includes(name));
  if (stray) refuse(stray.at, `${quote(stray.name)} is no kind of node.`, "Use source, sink or innode.");

  const scenario = boundary && chooseScenario(boundary, options.scenario);
  const nominated = scenario && nominations(scenario, new Set(nodes.map((node) => node.attribute("id"))));
  if (!scenario)
    notes.warn("No .scn file was given, so sources and sinks may take any flow within their limits.");

  const network = new GasNetwork(root.at.file, notes, options.linepack);
  const pressures = pressureLimits(nodes, connections, nominated);
  const gaslib = { network, notes, pressures, gas: meanGas(root.child("nodes"), notes) };
  for (const node of nodes) {
    const id = node.attribute("id");
    const { min, max } = pressures.get(id) as Range;
    network.node(node.at, id, min, max, heightOf(node));
    addTerminal(gaslib, node, nominated, options.flexibleSupply ?? false);
  }
  for (const connection of connections) addConnection(gaslib, connection);

  for (const [id, node] of nominated ?? []) warnOfContractPressures(gaslib, id, node);
  for (const element of [
    ...nodes,
    ...connections,
    ...(scenario ? [scenario] : []),
    ...(nominated?.values() ?? []),
  ]) {
    for (const name of element.unread()) {
      if (HARMLESS.test(name)) notes.ignored("Elements that the model does not use.", name);
      else notes.warn("These elements are left out, and may change the answer.", name);
    }
  }
  return network.half;
}

/** In metres, which is also the unit of a height that names none. */
function heightOf(node: Element): number {
  const height = node.optional("height");
  return height?.value(height.attributes.has("unit") ? "length" : "number") ?? 0;
}

function warnOfContractPressures({ pressures, notes }: GasLib, id: string, nomination: Element): void {
  const { min, max } = pressures.get(id) as Range;
  const least = nomination.measure("contractPressureMin", "pressure", 0);
  const most = nomination.measure("contractPressureMax", "pressure", Infinity);
  if (least > min || most < max)
    notes.warn("Contract pressures are left out, though tighter than their nodes' limits.", id);
}

/** A node's own limits, narrowed by the scenario's and by those of the pipes that end there. */
function pressureLimits(
  nodes: Element[],
  connections: Element[],
  nominated?: Map<string, Element>,
): Map<string, Range> {
  const limits = new Map<string, Range>();
  const narrow = (id: string, { min = 0, max = Infinity }: Partial<Range>) => {
    const range = limits.get(id);
    if (range) limits.set(id, { min: Math.max(range.min, min), max: Math.min(range.max, max) });
  };
  for (const node of nodes) {
    const [min, max] = ["pressureMin", "pressureMax"].map((name) => node.measure(name, "pressure"));
    limits.set(node.attribute("id"), { min, max });
  }
  for (const [id, node] of nominated ?? []) narrow(id, statedBounds(node, "pressure"));
  for (const pipe of connections.filter(({ name }) => name === "pipe")) {
    const max = pipe.measure("pressureMax", "pressure", Infinity);
    for (const end of ["from", "to"]) narrow(pipe.attribute(end), { max });
  }
  return limits;
}

function addTerminal(
  { network, gas, notes }: GasLib,
  node: Element,
  nominated: Map<string, Element> | undefined,
  flexibleSupply: boolean,
): void {
  const id = node.attribute("id");
  const nomination = nominated?.get(id);
  const stated = nomination ? statedBounds(nomination, "flow") : {};
  if (node.name === "innode" && (stated.min ?? stated.max) === undefined) return;

  const type = nomination?.attribute("type") ?? (node.name === "source" ? "entry" : "exit");
  const at = (nomination ?? node).at;
  if (type !== "entry" && type !== "exit")
    refuse(at, `${quote(type)} is no type of node.`, "Use entry or exit.");
  if (nomination && (stated.min ?? stated.max) === undefined) {
    refuse(at, `The node ${quote(id)} has no <flow>.`, "Add one. Nominations of heat power are not read.");
  }

  const [least, capacity] = [node.measure("flowMin", "flow", 0), node.measure("flowMax", "flow", Infinity)];
  let { min = Math.max(0, least), max = capacity } = stated;
  if (min < least || max > capacity)
    notes.assumed("A nomination holds even beyond its node's flow limits.", id);
  if (flexibleSupply && type === "entry") [min, max] = [0, Math.max(max, capacity)];
  else if (nominated && !nomination) {
    notes.assumed("A source or sink that the scenario leaves out has no flow.", id);
    [min, max] = [0, 0];
  }

  const terminal = { at, id, node: id, min: min * gas.density, max: max * gas.density };
  if (type === "entry") network.supply(terminal);
  else if (min === max) network.firmLoad(terminal);
  else network.offtake(terminal);
}
