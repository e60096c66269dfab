import { refuse } from "../../../lib/errors.js";
import { quote, suggest } from "../../../lib/tables/names.js";
import type { Arc, WorkingPressures } from "../gas/network.js";
import { ATMOSPHERE } from "../units.js";
import { frictionFactor } from "./gas.js";
import type { Range } from "./scenario.js";
import type { GasLib } from "./types.js";
import type { Element } from "./xml.js";

/** A connection, with the pressure limits of its two nodes. */
interface Connection {
  element: Element;
  arc: Arc;
  inlet: Range;
  outlet: Range;
}

const KINDS = new Map<string, (gaslib: GasLib, connection: Connection) => void>([
  ["pipe", addPipe],
  ["shortPipe", ({ network }, { arc }) => network.passage("short_pipes", arc)],
  ["resistor", addResistor],
  ["valve", addValve],
  ["controlValve", addControlValve],
  ["compressorStation", addCompressor],
]);

export function addConnection(gaslib: GasLib, element: Element): void {
  const { at, name } = element;
  const add =
    KINDS.get(name) ??
    refuse(at, `${quote(name)} is no kind of connection.`, suggest(name, [...KINDS.keys()]));
  const [id, from, to] = ["id", "from", "to"].map((attribute) => element.attribute(attribute));
  const [inlet, outlet] = [from, to].map(
    (end) =>
      gaslib.pressures.get(end) ??
      refuse(at, `There is no node ${quote(end)}.`, suggest(end, gaslib.pressures.keys(), "Add it.")),
  );
  const minFlow = element.measure("flowMin", "flow", -Infinity) * gaslib.gas.density;
  const maxFlow = element.measure("flowMax", "flow", Infinity) * gaslib.gas.density;
  add(gaslib, { element, arc: { at, id, from, to, minFlow, maxFlow }, inlet, outlet });
}

function middlePressure({ inlet, outlet }: Connection): number {
  return (inlet.min + inlet.max + outlet.min + outlet.max) / 4;
}

function addPipe({ network, gas }: GasLib, connection: Connection): void {
  const { element, arc } = connection;
  const [length, diameter, roughness] = ["length", "diameter", "roughness"].map((name) =>
    element.measure(name, "length"),
  );
  if (!(roughness > 0 && roughness < diameter)) {
    refuse(arc.at, "The roughness must be above 0 and below the diameter.", "Correct them, or their units.");
  }
  const drag = (frictionFactor(diameter, roughness) * length) / diameter;
  network.resistance("pipes", arc, drag, diameter, gas.soundSpeed(middlePressure(connection)), length);
}

function addResistor({ network, gas, notes }: GasLib, connection: Connection): void {
  const { element, arc } = connection;
  const fixedLoss = element.optional("pressureLoss")?.value("difference");
  if (fixedLoss === undefined) {
    const [drag, diameter] = [element.measure("dragFactor", "number"), element.measure("diameter", "length")];
    network.resistance("resistors", arc, drag, diameter, gas.soundSpeed(middlePressure(connection)));
    return;
  }
  notes.warn("The model has no fixed pressure loss, so these resistors are short pipes.", arc.id);
  network.passage("short_pipes", arc);
}

function addValve(gaslib: GasLib, connection: Connection): void {
  gaslib.network.passage("valves", connection.arc);
  noteDifferential(gaslib, connection);
}

function addControlValve(gaslib: GasLib, connection: Connection): void {
  gaslib.network.regulator(
    stationArc(gaslib, connection),
    { min: 0, max: 1 },
    workingPressures(gaslib, connection),
  );
  noteDifferential(gaslib, connection);
}

function addCompressor(gaslib: GasLib, connection: Connection): void {
  const { element, inlet, outlet } = connection;
  const lowest = Math.max(element.measure("pressureInMin", "pressure", 0), inlet.min, ATMOSPHERE);
  const highest = Math.min(element.measure("pressureOutMax", "pressure", Infinity), outlet.max);
  gaslib.network.compressor(
    stationArc(gaslib, connection),
    { min: 1, max: Math.max(1, highest / lowest) },
    "bypass",
    workingPressures(gaslib, connection),
  );
  gaslib.notes.assumed(
    "A compressor's ratio runs from 1 to its highest outlet over its lowest inlet pressure. It closes only if its own pressure limits are tighter than its nodes'.",
  );
}

/** A station passes gas backwards only through its bypass. Notes what else of a station is lost. */
function stationArc({ notes }: GasLib, { element, arc }: Connection): Arc {
  const losses = [
    ...["pressureLossIn", "pressureLossOut"].map((name) => element.measure(name, "difference", 0)),
    ...["dragFactorIn", "dragFactorOut"].map((name) => element.measure(name, "number", 0)),
  ];
  if (losses.some((loss) => loss > 0))
    notes.warn("Pressure losses inside stations are left out, so the network may carry too much.", arc.id);
  return hasBypass(element) ? arc : { ...arc, minFlow: Math.max(0, arc.minFlow) };
}

function hasBypass(station: Element): boolean {
  return !["0", "false"].includes(station.attributes.get("internalBypassRequired") ?? "1");
}

/** A station's own limits, where they are tighter than its nodes'. */
function workingPressures({ notes }: GasLib, { element, arc, inlet, outlet }: Connection): WorkingPressures {
  const least = element.measure("pressureInMin", "pressure", 0);
  const most = element.measure("pressureOutMax", "pressure", Infinity);
  if (least <= inlet.min && most >= outlet.max) return {};
  if (hasBypass(element) && arc.minFlow >= 0) {
    notes.warn(
      "A one-way station's bypass is left out, so its own pressure limits hold for all the gas that passes it.",
      arc.id,
    );
  }
  return { ...(least > inlet.min && { minInlet: least }), ...(most < outlet.max && { maxOutlet: most }) };
}

function noteDifferential({ notes }: GasLib, { element, arc, inlet, outlet }: Connection): void {
  const widest = Math.max(inlet.max - outlet.min, outlet.max - inlet.min);
  const min = element.measure("pressureDifferentialMin", "difference", 0);
  const max = element.measure("pressureDifferentialMax", "difference", Infinity);
  if (min > 0 || max < widest)
    notes.warn(
      "Limits on the pressure difference across a valve are left out, so a flow may break them.",
      arc.id,
    );
}
