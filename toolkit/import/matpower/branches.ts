import type { DraftHalf } from "../draft.js";
import type { Entry, Struct } from "../matlab/struct.js";
import type { Notes } from "../notes.js";
import type { DC_CONVENTIONS, ImportOptions } from "../options.js";
import { RADIANS_PER_DEGREE } from "../units.js";

const COLUMNS = "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax".split(" ");

interface Context extends Pick<ImportOptions, "emergencyRating"> {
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
  { isolated, baseMva, dc, emergencyRating }: Context,
  notes: Notes,
): void {
  notes.assumed(`${CONVENTIONS[dc]} A line's limit is its rateA.`);
  if (emergencyRating)
    notes.assumed(`A line's emergency limit is its ${emergencyRating}, or its limit where that is 0.`);
  const rows = mpc.table("branch", COLUMNS);
  const turned = againstEarlier(rows);
  for (const [index, row] of rows.entries()) {
    const [id, from, to] = [`L${index + 1}`, row.id("fbus"), row.id("tbus")];
    if (row.number("status") <= 0 || isolated.has(from) || isolated.has(to)) {
      notes.ignored("Branches that are out of service or end at an isolated bus.", id);
      continue;
    }
    const { reactance, shift } = electrical(row, dc, turned[index]);
    if (!Number.isFinite(reactance) || from === to) {
      notes.ignored("Branches that carry nothing: they have no susceptance, or join a bus to itself.", id);
      continue;
    }
    if (dc === "powermodels" && turned[index] && (row.number("ratio") || 1) !== 1) {
      notes.warn(
        "A transformer that runs against an earlier parallel branch has its impedance multiplied by tap². PowerModels does that to one of the two, but not always to the later one.",
        id,
      );
    }
    if (reactance === 0) notes.assumed("A branch with no reactance ties the angles of its two buses.", id);

    const rating = row.limit("rateA") || Infinity;
    const [min, max] = flowsWithinAngles(row, { reactance, shift }, baseMva);
    if (min > rating || max < -rating) {
      row.refuse(
        "angmin",
        "Every angle between angmin and angmax gives a flow above rateA.",
        "Widen the limits.",
      );
    }
    const limit = Math.min(rating, Math.max(-min, max));
    if (min > -rating || max < rating)
      notes.assumed("An angle limit that is tighter than rateA is written as a limit on the flow.", id);
    half.add("lines", row.at, {
      ...{ id, from, to, reactance, limit, phase_shift: shift },
      emergency_limit: (emergencyRating && row.limit(emergencyRating)) || undefined,
      flow_min: min > -limit ? min : undefined,
      flow_max: max < limit ? max : undefined,
    });
  }
}

interface Electrical {
  reactance: number;
  /** Degrees. */
  shift: number;
}

function electrical(row: Entry, dc: Context["dc"], turned: boolean): Electrical {
  const [r, x, tap] = [row.number("r"), row.limit("x"), row.number("ratio") || 1];
  if (dc === "matpower") return { reactance: x * tap, shift: row.number("angle") };
  return { reactance: (r === 0 ? x : (r * r + x * x) / x) * (turned ? tap ** 2 : 1), shift: 0 };
}

/**
 * PowerModels turns round a branch that runs against a parallel one, in service or not, and refers its impedance to
 * the other side of its tap. Here the first in the file keeps its direction.
 */
function againstEarlier(rows: Entry[]): boolean[] {
  const directions = new Set<string>();
  return rows.map((row) => {
    const [from, to] = [row.id("fbus"), row.id("tbus")];
    if (directions.has(`${to} ${from}`)) return true;
    directions.add(`${from} ${to}`);
    return false;
  });
}

/** The least and the greatest flow that `angmin ≤ θ_from − θ_to ≤ angmax` allows. Two zeros mean no limit. */
function flowsWithinAngles(row: Entry, { reactance, shift }: Electrical, baseMva: number): number[] {
  const [least, most] = [row.limit("angmin", 0), row.limit("angmax", 0)];
  if (least === 0 && most === 0) return [-Infinity, Infinity];
  const [min, max] = [least <= -360 ? -Infinity : least - shift, most >= 360 ? Infinity : most - shift];
  if (min > max) row.refuse("angmin", `angmin (${least}) is above angmax (${most}).`, "Swap or widen them.");
  if (reactance === 0) {
    if (min <= 0 && max >= 0) return [-Infinity, Infinity];
    row.refuse("angmin", "With no reactance, the angle is fixed outside its limits.", "Widen the limits.");
  }
  const flows = [min, max].map((degrees) => (baseMva * (degrees * RADIANS_PER_DEGREE)) / reactance);
  return reactance > 0 ? flows : flows.toReversed();
}
