import { quote, suggest } from "../../../lib/tables/names.js";
import { LINE_TYPES, LINES, TRANSFORMER_TYPES, TRANSFORMERS } from "./attributes.js";
import type { ItemWith } from "./folder.js";
import { highest, type Series } from "./item.js";
import type { Network } from "./network.js";
import { STANDARD_LINES, STANDARD_TRANSFORMERS } from "./standard-types.js";

/** PyPSA's own per-unit values have a base of 1 MVA. */
export const BASE_MVA = 100;

type Branch = ItemWith<Omit<typeof LINES, "length">>;

/** Impedances are per unit on 1 MVA. */
interface Electrical {
  id: string;
  r: number;
  x: number;
  capacity: number;
  shift?: Series;
}

export function addLines(network: Network): void {
  const lines = network.components("lines", LINES);
  const typeOf = typeFinder(
    network,
    "line_types",
    STANDARD_LINES,
    network.folder.items("line_types", LINE_TYPES),
  );
  for (const line of lines) {
    const { name: id, bus0, length, num_parallel } = line.values;
    const type = typeOf(line);
    const [r, x] = type
      ? [type.r_per_length, type.x_per_length].map((ohms) => (ohms * length) / num_parallel)
      : [line.values.r, line.values.x];
    const base = (network.buses.get(bus0)?.values.v_nom ?? 1) ** 2;
    addBranch(network, line, {
      id,
      r: r / base,
      x: x / base,
      capacity: network.capacity("lines", "s", line),
    });
  }
}

export function addTransformers(network: Network): void {
  const transformers = network.components("transformers", TRANSFORMERS);
  const own = network.folder.items("transformer_types", TRANSFORMER_TYPES);
  const typeOf = typeFinder(network, "transformer_types", STANDARD_TRANSFORMERS, own);
  for (const type of own) {
    if (type.values.vscr > type.values.vsc)
      type.refuse(["vscr"], "vscr is a part of vsc, but is larger.", "Lower it.");
  }
  const prefix = network.prefixFor("lines", "transformer", transformers);
  for (const transformer of transformers) {
    const { values } = transformer;
    const type = typeOf(transformer);
    if (type) {
      values.r = type.vscr / 100 / values.num_parallel;
      values.x = Math.sqrt(type.vsc ** 2 - type.vscr ** 2) / 100 / values.num_parallel;
      values.tap_ratio = 1 + ((values.tap_position - type.tap_neutral) * type.tap_step) / 100;
      values.s_nom = type.s_nom;
      values.phase_shift = type.phase_shift;
    }
    const { name, r, x, s_nom, tap_ratio } = values;
    if (s_nom === 0)
      transformer.refuse(
        ["s_nom"],
        "The reactance is per unit of s_nom, which is 0.",
        "Write the rating in MVA, or give a type.",
      );
    addBranch(network, transformer, {
      id: prefix + name,
      r: (r * tap_ratio) / s_nom,
      x: (x * tap_ratio) / s_nom,
      capacity: network.capacity("transformers", "s", transformer),
      shift: transformer.over("phase_shift"),
    });
  }
}

/** A folder's own types stand beside the standard ones. */
function typeFinder<T extends { name: string }>(
  network: Network,
  list: string,
  standard: T[],
  own: { values: T }[],
) {
  network.folder.problems.throwIfAny();
  const types = new Map([...standard, ...own.map(({ values }) => values)].map((type) => [type.name, type]));
  return (branch: Branch): T | undefined => {
    const { type } = branch.values;
    if (type === "" || types.has(type)) return types.get(type);
    const fix = `${suggest(type, types.keys(), "Leave it empty to use x.")} A type of your own goes in ${list}.csv.`;
    return branch.refuse(["type"], `${quote(type)} is no known type.`, fix);
  };
}

function addBranch(network: Network, branch: Branch, { id, r, x, capacity, shift }: Electrical): void {
  const { notes, buses } = network;
  const { bus0: from, bus1: to, s_nom_extendable, s_nom_opt } = branch.values;
  // Between buses that are not AC, flows divide by resistance.
  const reactance = BASE_MVA * (buses.get(from)?.values.carrier === "AC" ? x : r);
  if (from === to || !Number.isFinite(reactance)) {
    notes.ignored("Branches that carry nothing: they have no circuits, or join a bus to itself.", id);
    return;
  }
  if (capacity === 0 && s_nom_extendable && Number.isNaN(s_nom_opt)) {
    notes.warn("Extendable branches with no capacity yet are left out.", id);
    return;
  }
  const limit = branch.over("s_max_pu").map((share) => share && share * capacity);
  if (highest(limit) === 0)
    notes.warn("As in PyPSA, a branch with a limit of 0 holds its two buses at one angle.", id);
  if (reactance === 0) notes.assumed("A branch with no reactance ties the angles of its two buses.", id);
  network.add("lines", branch, { id, from, to, reactance, limit, phase_shift: shift });
}
