import type { DraftHalf } from "../draft.js";
import { GasNetwork } from "../gas/network.js";
import type { Script } from "../matlab/script.js";
import { type Entry, Struct } from "../matlab/struct.js";
import type { Notes } from "../notes.js";
import type { ImportOptions } from "../options.js";
import { toTonnesPerHour } from "../units.js";
import { addConnections } from "./connections.js";
import { readScales, type Scales } from "./scales.js";
import { addStorage } from "./storage.js";
import { readTable, type TableName } from "./tables.js";
import { addTerminals } from "./terminals.js";
import { noteUnusedColumns, noteUnusedField } from "./unused.js";

export type { Matgas } from "./types.js";

const SLACK = 1;

/** A GasModels matgas file as a gas half. */
export function readMatgas(script: Script, prefix: string, options: ImportOptions, notes: Notes): DraftHalf {
  const mgc = new Struct(script, prefix);
  mgc.require("junction");
  const scales = readScales(mgc, notes);
  const network = new GasNetwork(mgc.file, notes, options.linepack);
  if (scales.fuel) network.half.gasPerWatt = toTonnesPerHour(scales.fuel);

  const closed = new Set<string>();
  const read: [TableName, Entry[]][] = [];
  const active = (table: TableName) => {
    const rows = readTable(mgc, table, notes).filter((row) => {
      const ends = ["fr_junction", "to_junction", "junction_id"].filter((column) => row.has(column));
      if (row.oneOf("status", [0, 1], 1) === 1 && !ends.some((end) => closed.has(row.id(end)))) return true;
      if (table === "junction") closed.add(row.id("id"));
      if (table === "delivery") network.half.outOfService.add(row.id("id"));
      notes.ignored(
        "Components that are out of service, or at a junction that is.",
        `${table} ${row.id("id")}`,
      );
      return false;
    });
    read.push([table, rows]);
    return rows;
  };

  const junctions = active("junction");
  for (const row of junctions) addJunction(network, row, scales, notes);
  const matgas = {
    network,
    scales,
    notes,
    active,
    junctions: new Map(junctions.map((row) => [row.id("id"), row])),
  };
  addConnections(matgas);
  addTerminals(matgas, options.flexibleSupply ?? false);
  if (options.gasStorage) {
    addStorage(matgas);
    if (!mgc.field("storage")?.rows.length) notes.ignored("--gas-storage, as the file has no storage.");
  }

  for (const [table, rows] of read) noteUnusedColumns(notes, table, rows);
  for (const name of mgc.leftOver()) noteUnusedField(notes, name);
  return network.half;
}

function addJunction(network: GasNetwork, row: Entry, { pressure, length }: Scales, notes: Notes): void {
  const slack = row.oneOf("junction_type", [0, SLACK], 0) === SLACK;
  if (slack) notes.assumed("A slack junction is held at its p_nominal.", row.id("id"));
  const [min, max] = (slack ? ["p_nominal", "p_nominal"] : ["p_min", "p_max"]).map((column) =>
    row.limit(column),
  );
  if (slack && (min < row.limit("p_min", 0) || max > row.limit("p_max", Infinity)))
    notes.warn("A slack junction's p_nominal lies outside its own p_min and p_max.", row.id("id"));
  const elevation = row.number("elevation", 0);
  if (elevation !== 0 && length !== 1)
    notes.warn("Elevations are read as metres, though the file's lengths are not. Convert any that are not.");
  network.node(row.at, row.id("id"), min * pressure, max * pressure, elevation);
}
