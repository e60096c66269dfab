import { parse } from "node:path";
import { refuse } from "../../../lib/errors.js";
import { DraftHalf } from "../draft.js";
import type { Script } from "../matlab/script.js";
import { Struct } from "../matlab/struct.js";
import type { Notes } from "../notes.js";
import type { ImportOptions } from "../options.js";
import { warnOfDeadIslands } from "../power/islands.js";
import { addBranches } from "./branches.js";
import { addDcLines } from "./dc-lines.js";
import { addGenerators } from "./generators.js";

const BUS_COLUMNS = ["bus_i", "type", "Pd", "Qd", "Gs"];
/** MATPOWER has no type 0, but converters write it where a bus has no type. */
const UNTYPED = 0;
const ISOLATED = 4;

/** Fields that bind MATPOWER's or PowerModels' optimum, so that leaving them out can change the cost. */
const BINDING = /\.(storage|switch|if\..*|reserves\..*|softlims\..*|A|N)$/;

/** Labels, places, candidates for expansion and a stored solution. None of them bears on a dispatch. */
const HARMLESS =
  /(name|names|geo|coords?|length|source|source_type|source_version|description)$|\.(areas|gentype|genfuel|ne_.*|f|et|success|iterations|x|(mu|order|raw|var|lin|nle|nli|qdc)\..*)$/;

/** A MATPOWER case (`caseformat`, version 1 or 2) as a one-period DC power half. */
export function readMatpower(
  script: Script,
  prefix: string,
  options: ImportOptions,
  notes: Notes,
): DraftHalf {
  const mpc = new Struct(script, prefix);
  mpc.require("baseMVA", "bus", "gen", "branch");
  mpc.field("version");
  const baseMva = mpc.scalar("baseMVA").positive("baseMVA");
  const half = new DraftHalf(parse(mpc.file).name, mpc.file, { baseMva });

  const isolated = addBuses(half, mpc, notes);
  addBranches(
    half,
    mpc,
    { isolated, baseMva, dc: options.dc ?? "matpower", emergencyRating: options.emergencyRating },
    notes,
  );
  addGenerators(half, mpc, { isolated, commit: options.commit ?? false }, notes);
  addDcLines(half, mpc, isolated, notes);
  warnOfDeadIslands(half, notes);

  notes.ignored("Reactive power, voltages, losses and the stored operating point: power flow is DC.");
  for (const name of mpc.leftOver()) {
    if (BINDING.test(name) || (prefix !== "" && name.startsWith(prefix) && !HARMLESS.test(name)))
      notes.warn("The model has no place for these fields, so the cost may differ.", name);
    else notes.ignored("Fields that the model does not use.", name);
  }
  return half;
}

/** Returns the ids of the isolated buses. */
function addBuses(half: DraftHalf, mpc: Struct, notes: Notes): Set<string> {
  const isolated = new Set<string>();
  for (const row of mpc.table("bus", BUS_COLUMNS)) {
    const bus = row.id("bus_i");
    const type = row.oneOf("type", [UNTYPED, 1, 2, 3, ISOLATED]);
    if (type === UNTYPED) notes.assumed("A bus of type 0 is an ordinary bus, in service.", bus);
    if (type === ISOLATED) {
      isolated.add(bus);
      notes.ignored("Isolated buses (type 4), with their loads.", bus);
      continue;
    }
    half.add("buses", row.at, { id: bus });
    const [demand, shunt] = [row.number("Pd"), row.number("Gs")];
    if (demand !== 0) half.add("loads", row.at, { id: `D${bus}`, bus, demand, profile: "" });
    if (shunt !== 0) {
      half.add("loads", row.at, { id: `S${bus}`, bus, demand: shunt, profile: "" });
      half.steadyLoads.add(`S${bus}`);
      notes.assumed("A shunt conductance is a constant load, at 1 p.u. voltage.", `S${bus}`);
    }
  }
  if (half.rows("buses").length === 0) {
    const at = { file: mpc.file, row: mpc.field("bus")?.line };
    if (isolated.size === 0) refuse(at, "The bus table has no rows.", "List at least one bus.");
    refuse(
      at,
      "Every bus is isolated (type 4), so no network is left.",
      "Give the buses in service type 1, 2 or 3.",
    );
  }
  return isolated;
}
