import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { refuse } from "../../../lib/errors.js";
import { nearest } from "../../../lib/tables/names.js";
import { DraftHalf } from "../draft.js";
import type { Notes } from "../notes.js";
import type { ImportOptions } from "../options.js";
import { warnOfDeadIslands } from "../power/islands.js";
import { isInert, LOADS } from "./attributes.js";
import { addLines, addTransformers, BASE_MVA } from "./branches.js";
import { Folder } from "./folder.js";
import { addGenerators } from "./generators.js";
import { addLinks } from "./links.js";
import { Network } from "./network.js";
import { readSnapshots } from "./snapshots.js";
import { addStorageUnits, addStores } from "./storage.js";

const LISTS = "buses loads lines transformers links generators storage_units stores snapshots".split(" ");
/** Shunts count only in PyPSA's power flow, and carriers only through global constraints. */
const INERT_FILES = /^(carriers|shapes|sub_networks|investment_periods|shunt_impedances(-.*)?)\.csv$/;

/** A case's `power/` folder has a `buses.csv` too. */
export function isPypsaFolder(folder: string): boolean {
  const has = (file: string) => existsSync(join(folder, file));
  return ["buses.csv", "network.csv"].some(has) && !["settings.yaml", "contract.yaml", "units.csv"].some(has);
}

/** A folder from PyPSA's `export_to_csv_folder`, as a power half. */
export function readPypsa(path: string, options: ImportOptions, notes: Notes): DraftHalf {
  const folder = new Folder(path, notes);
  if (folder.unread.has("scenarios.csv")) {
    refuse(
      { file: join(path, "scenarios.csv") },
      "The network has scenarios, and a case has one forecast.",
      "Export a network with one scenario.",
    );
  }
  const about = folder.open("network.csv", ["name", "pypsa_version"]);
  const version = about?.rows[0]?.cells[about.header.cells.indexOf("pypsa_version")];
  const snapshots = readSnapshots(folder, options, notes);
  const half = new DraftHalf(basename(resolve(path)), path, { baseMva: BASE_MVA });
  const { periodsPerDay, ...calendar } = snapshots.calendar;
  half.calendar = calendar;
  if (snapshots.ofPeriod.length > 1) half.periodsPerDay = periodsPerDay;

  const network = new Network(folder, snapshots, half, notes, version?.startsWith("0.") ?? false);
  for (const add of [
    addBuses,
    addLoads,
    addLines,
    addTransformers,
    addLinks,
    addGenerators,
    addStorageUnits,
    addStores,
  ])
    add(network);
  noteOtherFiles(network);
  warnOfDeadIslands(half, notes);
  if (half.changes.length > 0)
    notes.assumed(
      "Limits and costs that vary are in power/changes.csv. Unlike profiles, they do not repeat after the last snapshot.",
    );
  return half;
}

function addBuses(network: Network): void {
  for (const [id, bus] of network.buses) {
    network.add("buses", bus, { id });
    if (!["AC", "DC"].includes(bus.values.carrier))
      network.notes.assumed(
        "Buses of other carriers than AC and DC balance in MW like the rest, and their loads count as power.",
        id,
      );
  }
}

function addLoads(network: Network): void {
  for (const load of network.components("loads", LOADS)) {
    const { name: id, bus, sign } = load.values;
    const [demand, profile] = network.sizeAndProfile(
      `load_${id}`,
      load.over("p_set").map((power) => 0 - sign * power),
    );
    network.add("loads", load, { id, bus, demand, profile });
  }
}

function noteOtherFiles(network: Network): void {
  const { folder, notes } = network;
  for (const list of ["global_constraints", "processes"]) {
    for (const { cells } of folder.open(`${list}.csv`, ["name"])?.rows ?? [])
      network.leftOut(`${list}.csv`, cells[0]);
  }
  folder.problems.throwIfAny();
  for (const file of folder.unread) {
    const [, list, attribute] = /^([^-]*)(?:-(.*))?\.csv$/is.exec(file) ?? [];
    const isResult = LISTS.includes(list) && attribute !== undefined && isInert(attribute);
    if (isResult || INERT_FILES.test(file) || !nearest(list, LISTS))
      notes.ignored("Files that have no part in a dispatch.", file);
    else
      notes.warn(
        "These files are not read, so the cost may differ. They are misnamed, or the model has no place for them.",
        file,
      );
  }
}
