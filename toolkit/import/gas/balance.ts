import { total } from "../../../lib/numbers.js";
import type { DraftHalf, Row } from "../draft.js";
import { figure, type Notes } from "../notes.js";

/** An imbalance, as a share of the load, that the rounding of a file's figures can explain. */
const ROUNDING = 1e-4;
/** Less than this is the arithmetic's own error. */
const NOISE = 1e-13;

const sumOf = (rows: Row[], column: string) => total(rows.map((row) => Number(row.cells[column])));

/** Lets the largest well close a rounding-sized gap between supply and demand, and warns of a larger one. */
export function settleBalance(half: DraftHalf, notes: Notes): void {
  const wells = half.rows("wells");
  const firm = sumOf(half.rows("loads"), "demand");
  const flexible = total(half.contractUnits.map((unit) => unit.maxGas));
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
    const fact = `${what} by ${figure(gap)} ${half.gasUnit}/h.`;
    if (gap > ROUNDING * firm) {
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
