import {
  checkAgainstContract,
  checkEnds,
  checkHasRows,
  checkOrder,
  checkReferences,
} from "../../../lib/case/checks.js";
import { type Half, type HalfFormat, readHalf } from "../../../lib/case/half.js";
import { ProfileTable } from "../../../lib/case/profile-table.js";
import { name } from "../../../lib/tables/fields.js";
import type { Table, Values } from "../../../lib/tables/table.js";
import { GAS_COLUMNS } from "./columns.js";
import type { Compressor, GasCase, GasLoad, Link, Offtake, Pipe, Regulator, Well } from "./types.js";

type Nodes = Table<{ id: string }>;
type LinkValues = Values<typeof GAS_COLUMNS.valves>;
type StationValues = LinkValues & { ratio_min: number; ratio_max: number };

export const GAS_HALF: HalfFormat<GasCase, "pressureUnit"> = {
  side: "gas",
  settings: ["pressureUnit"],
  tables: [...Object.keys(GAS_COLUMNS), "profiles"],
  build(half) {
    const nodes = half.table("nodes", GAS_COLUMNS.nodes);
    checkHasRows(nodes, "node");
    checkOrder(nodes, "pressure_min", "pressure_max");
    return {
      contract: half.contract,
      pressureUnit: half.settings.pressureUnit.read(name),
      nodes: nodes.rows.map(({ values }) => ({
        id: values.id,
        minPressure: values.pressure_min,
        maxPressure: values.pressure_max,
      })),
      pipes: readPipes(half, "pipes", nodes),
      resistors: readPipes(half, "resistors", nodes),
      shortPipes: readLinks(half, "short_pipes", nodes),
      valves: readLinks(half, "valves", nodes),
      compressors: readCompressors(half, nodes),
      regulators: readRegulators(half, nodes),
      wells: readWells(half, nodes),
      loads: readLoads(half, nodes),
      offtakes: readOfftakes(half, nodes),
    };
  },
};

/** Opens only the contract and `gas/`. Throws an `InputError` with every problem. */
export function readGasCase(folder: string, variant?: string): GasCase {
  return readHalf(GAS_HALF, folder, variant);
}

function linkOf({ id, from, to, flow_max }: LinkValues): Link {
  return { id, from, to, maxFlow: flow_max };
}

function readLinks(half: Half, kind: "short_pipes" | "valves", nodes: Nodes): Link[] {
  const table = half.table(kind, GAS_COLUMNS[kind]);
  checkEnds(table, nodes);
  return table.rows.map(({ values }) => linkOf(values));
}

function readPipes(half: Half, kind: "pipes" | "resistors", nodes: Nodes): Pipe[] {
  const table = half.table(kind, GAS_COLUMNS[kind]);
  checkEnds(table, nodes);
  return table.rows.map(({ values }) => ({ ...linkOf(values), weymouth: values.weymouth }));
}

function readCompressors(half: Half, nodes: Nodes): Compressor[] {
  const table = half.table("compressors", GAS_COLUMNS.compressors);
  checkStations(table, nodes);
  return table.rows.map(({ values }) => ({
    ...stationOf(values),
    fuelFraction: values.fuel_fraction,
    reverse: values.reverse,
  }));
}

function readRegulators(half: Half, nodes: Nodes): Regulator[] {
  const table = half.table("regulators", GAS_COLUMNS.regulators);
  checkStations(table, nodes);
  return table.rows.map(({ values }) => ({ ...stationOf(values), reverse: values.reverse }));
}

function checkStations(table: Table<StationValues>, nodes: Nodes): void {
  checkEnds(table, nodes);
  checkOrder(table, "ratio_min", "ratio_max");
}

function stationOf(values: StationValues) {
  return { ...linkOf(values), minRatio: values.ratio_min, maxRatio: values.ratio_max };
}

function readWells(half: Half, nodes: Nodes): Well[] {
  const table = half.table("wells", GAS_COLUMNS.wells);
  checkReferences(table, "node", nodes);
  checkOrder(table, "min", "max");
  return table.rows.map(({ values: { id, node, min, max, cost } }) => ({
    id,
    node,
    minOutput: min,
    maxOutput: max,
    cost,
  }));
}

function readLoads(half: Half, nodes: Nodes): GasLoad[] {
  const profiles = new ProfileTable(half);
  const table = half.table("loads", GAS_COLUMNS.loads);
  checkReferences(table, "node", nodes);
  return table.rows.map((row) => ({ ...row.values, profile: profiles.nonNegative(row, "profile") }));
}

function readOfftakes(half: Half, nodes: Nodes): Offtake[] {
  const table = half.table("offtakes", GAS_COLUMNS.offtakes);
  checkReferences(table, "node", nodes);
  checkAgainstContract(table, table.rows, half.contractFile);
  return table.rows.map(({ values: { id, node, credit_rank } }) => ({ id, node, creditRank: credit_rank }));
}
