import { total } from "../../../lib/numbers.js";
import type { Cell, DraftHalf, Row } from "../draft.js";
import { figure, type Notes } from "../notes.js";

/** An imbalance, as a share of the flow, that the rounding of a file's figures can explain. GasLib-134 has 0.048%. */
const ROUNDING = 5e-4;
/** Less than this is the arithmetic's own error. */
const NOISE = 1e-13;

const sumOf = (rows: Row[], column: string) => total(rows.map((row) => Number(row.cells[column])));

/** Settles each connected part of the network alone, as no gas passes between them. */
export function settleBalance(half: DraftHalf, notes: Notes): void {
  const maxGas = new Map<Cell, number>(half.contractUnits.map((unit) => [unit.id, unit.maxGas]));
  const parts = connectedParts(half);
  for (const { node, wells, loads, offtakes } of parts) {
    const flexible = total(offtakes.map(({ cells }) => maxGas.get(cells.id) ?? 0));
    const where = parts.length > 1 ? ` in the part of the network that holds node ${node}` : "";
    settlePart(wells, sumOf(loads, "demand"), flexible, `${half.gasUnit}/h${where}`, notes);
  }
}

function connectedParts(half: DraftHalf) {
  const neighbours = new Map<Cell, Cell[]>(half.rows("nodes").map(({ cells }) => [cells.id, []]));
  for (const { cells } of [...half.tables.values()].flat().filter(({ cells }) => "from" in cells)) {
    neighbours.get(cells.from)?.push(cells.to);
    neighbours.get(cells.to)?.push(cells.from);
  }
  const partOf = new Map<Cell, { node: Cell; wells: Row[]; loads: Row[]; offtakes: Row[] }>();
  for (const node of neighbours.keys()) {
    if (partOf.has(node)) continue;
    const part = { node, wells: [], loads: [], offtakes: [] };
    const reached = new Set([node]);
    for (const each of reached) {
      partOf.set(each, part);
      for (const neighbour of neighbours.get(each) ?? []) reached.add(neighbour);
    }
  }
  for (const table of ["wells", "loads", "offtakes"] as const)
    for (const row of half.rows(table)) partOf.get(row.cells.node)?.[table].push(row);
  return [...new Set(partOf.values())];
}

/** Lets the largest well close a rounding-sized gap between supply and demand, and warns of a larger one. */
function settlePart(wells: Row[], firm: number, flexible: number, unit: string, notes: Notes): void {
  const gaps = [
    { limit: "max", gap: firm - sumOf(wells, "max"), sign: 1, what: "Firm load exceeds all supply" },
    {
      limit: "min",
      gap: sumOf(wells, "min") - firm - flexible,
      sign: -1,
      what: "Forced supply exceeds all demand",
    },
  ];
  for (const { limit, gap, sign, what } of gaps.filter(({ gap }) => gap > NOISE * firm)) {
    const fact = `${what} by ${figure(gap)} ${unit}.`;
    if (wells.length === 0 || gap > (ROUNDING + NOISE) * Math.max(firm, sumOf(wells, limit))) {
      notes.warn(`${fact} No flow can balance that.`);
      continue;
    }
    const { cells } = wells.reduce((a, b) => (Number(b.cells[limit]) > Number(a.cells[limit]) ? b : a));
    cells[limit] = Number(cells[limit]) + sign * gap;
    notes.assumed(`${fact} That is rounding, so one well's ${limit} moves by as much.`, String(cells.id));
  }
}

/** Wells that are fixed to one nomination can neither feed units nor follow a profile. */
export function warnOfFixedSupply(half: DraftHalf, notes: Notes): void {
  const wells = half.rows("wells");
  const most = sumOf(wells, "max");
  const varies = half.rows("loads").some((row) => row.cells.profile);
  const spare = most - sumOf(half.rows("loads"), "demand");
  const rigid = most - sumOf(wells, "min") <= ROUNDING * most;
  if (varies ? rigid : half.rows("offtakes").length > 0 && Math.abs(spare) <= ROUNDING * most) {
    const holdsGas = half.rows("storage").length > 0 || half.rows("pipes").some((row) => row.cells.linepack);
    const consequence = holdsGas
      ? "so pipes and stores can follow only a profile that averages 1, with no gas left for units"
      : "so they can neither feed units nor follow a profile";
    notes.warn(
      `The wells just meet the firm load, ${consequence}. Add --flexible-supply, or edit gas/wells.csv.`,
    );
  }
}
