import type { DraftHalf, Row } from "../draft.js";
import type { Notes } from "../notes.js";

/** MW that are all worth the same for each MWh. */
interface Block {
  demand: number;
  value: number;
}

/**
 * MATPOWER writes a dispatchable load as a generator that runs from a negative minimum up to 0. A unit has no profile,
 * so each one that is `wanted` becomes rows of `dispatchable_loads`. Returns those rows by the unit's id.
 */
export function makeDispatchableLoads(
  half: DraftHalf,
  wanted: (id: string) => boolean,
  notes: Notes,
): Map<string, Row[]> {
  const made = new Map<string, Row[]>();
  for (const [id, { at, cells }] of half.byId("units")) {
    if (!(Number(cells.p_min) < 0 && cells.p_max === 0 && wanted(id))) continue;
    // The variants of a case may name its units.
    const blocks = half.settingsText === undefined ? blocksOf(half, cells) : undefined;
    if (!blocks) {
      notes.warn(
        "The profile multiplies nothing of these units, which only draw power. Enter them in power/dispatchable_loads.csv instead.",
        id,
      );
      made.set(id, []);
      continue;
    }
    const rows = blocks.map((block, index) => ({
      at,
      cells: { id: blocks.length > 1 ? `${id}_${index + 1}` : id, bus: cells.bus, ...block },
    }));
    half.rows("dispatchable_loads").push(...rows);
    made.set(id, rows);
    notes.assumed("A generator that only draws power is a dispatchable load, and follows the profile.", id);
  }
  half.remove("units", ({ id }) => Boolean(made.get(String(id))?.length));
  half.remove("curves", ({ unit }) => Boolean(made.get(String(unit))?.length));
  return made;
}

/** A block for each straight stretch of the curve. There are none for a parabola, a fixed cost or a ramp limit. */
function blocksOf(half: DraftHalf, unit: Row["cells"]): Block[] | undefined {
  const least = Number(unit.p_min);
  if (unit.fuel !== "other" || unit.a || unit.c || unit.ramp_up !== Infinity) return undefined;
  if (unit.b !== undefined) return [{ demand: -least, value: Number(unit.b) }];
  const points = half
    .rows("curves")
    .filter(({ cells }) => cells.unit === unit.id)
    .map(({ cells }) => ({ output: Number(cells.output), cost: Number(cells.value) }));
  const stretches = points.slice(1).flatMap((right, index) => {
    const left = points[index];
    const from = index === 0 ? least : Math.max(least, left.output);
    const to = index === points.length - 2 ? 0 : Math.min(0, right.output);
    const value = (right.cost - left.cost) / (right.output - left.output);
    return to > from ? { demand: to - from, value, costAtZero: left.cost - value * left.output } : [];
  });
  const idle = stretches.at(-1)?.costAtZero ?? Infinity;
  return Math.abs(idle) < 1e-6
    ? stretches.map(({ demand, value }) => ({ demand, value })).reverse()
    : undefined;
}
