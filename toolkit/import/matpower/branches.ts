import type { DraftHalf } from "../draft.js";
import type { Entry, Struct } from "../matlab/struct.js";
import type { Notes } from "../notes.js";
import type { DC_CONVENTIONS } from "../options.js";
import { RADIANS_PER_DEGREE } from "../units.js";

const COLUMNS = "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax".split(" ");

interface Context {
  isolated: Set<string>;
  baseMva: number;
  dc: (typeof DC_CONVENTIONS)[number];
}

const CONVENTIONS = {
  matpower: "MATPOWER's DC model: the susceptance is 1/(x·tap), and phase shifts count.",
  powermodels: "PowerModels' DC model: the susceptance is x/(r²+x²), without taps or phase shifts.",
};

export function addBranches(
  half: DraftHalf,
  mpc: Struct,
  { isolated, baseMva, dc }: Context,
  notes: Notes,
): void {
  notes.assumed(`${CONVENTIONS[dc]} A line's limit is its rateA.`);
  for (const [index, row] of mpc.table("branch", COLUMNS).entries()) {
    const [id, from, to] = [`L${index + 1}`, row.id("fbus"), row.id("tbus")];
    if (row.number("status") <= 0 || isolated.has(from) || isolated.has(to)) {
      notes.ignored("Branches that are out of service or end at an isolated bus.", id);
      continue;
    }
    const { reactance, shift } = electrical(row, dc);
    if (!Number.isFinite(reactance) || from === to) {
      notes.ignored("Branches that carry nothing: they have no susceptance, or join a bus to itself.", id);
      continue;
    }
    if (reactance === 0) notes.assumed("A branch with no reactance ties the angles of its two buses.", id);

    let limit = row.limit("rateA") || Infinity;
    const [back, forth] = angleRoom(row, shift).map((angle) => (baseMva * angle) / Math.abs(reactance));
    if (Math.max(back, forth) < limit) {
      limit = Math.max(back, forth);
      notes.assumed("An angle limit that is tighter than rateA is written as the line's limit.", id);
    }
    if (Math.min(back, forth) < limit) {
      notes.ignored("The tighter side of uneven angle limits: a line has one limit for both directions.", id);
    }
    half.add("lines", row.at, { id, from, to, reactance, limit, phase_shift: shift });
  }
}

function electrical(row: Entry, dc: Context["dc"]): { reactance: number; shift: number } {
  const [r, x] = [row.number("r"), row.limit("x")];
  if (dc === "matpower") return { reactance: x * (row.number("ratio") || 1), shift: row.number("angle") };
  return { reactance: r === 0 ? x : (r * r + x * x) / x, shift: 0 };
}

/** How far the angle that drives the flow may go below and above 0, in radians. */
function angleRoom(row: Entry, shift: number): number[] {
  const [min, max] = [row.limit("angmin", 0), row.limit("angmax", 0)];
  if (min === 0 && max === 0) return [Infinity, Infinity];
  const degrees = [min <= -360 ? Infinity : shift - min, max >= 360 ? Infinity : max - shift];
  return degrees.map((angle) => angle * RADIANS_PER_DEGREE);
}
