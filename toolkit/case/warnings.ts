/** What is allowed in a case, but is surely a slip. */
import { join } from "node:path";
import type { Contract, Profile } from "../../lib/case/types.js";
import { SIDES } from "../../lib/results/tables.js";
import { quote } from "../../lib/tables/names.js";
import { coverageOf, demandCovered, wholeDays, wrapNote } from "../../lib/time/coverage.js";
import { dateOf, isDated } from "../../lib/time/days.js";
import { counted } from "../../lib/words.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import type { GasCase } from "../../services/gno/case/types.js";
import { formatAmount } from "../text/table.js";
import { powerPeak } from "./peaks.js";

interface Halves {
  gas?: GasCase;
  power?: PowerCase;
}

/** A farm may run a little over its rating. Other things are scaled more freely. */
const LARGEST = { ofCapacity: 1.2, other: 10 };

/** A load this many times the capacity is no shortage that anyone means to study. */
const HOPELESS = 3;

/** Refuses days that dated profiles do not cover, and returns what a run's user should hear before it starts. */
export function checkRun(
  folder: string,
  halves: Halves,
  settings: { days?: number; lookAhead?: number },
): string[] {
  const wraps = SIDES.flatMap((side) => {
    const half = halves[side];
    if (!half) return [];
    demandCovered(half, settings, join(folder, side, "profiles.csv"));
    return wrapNote(side, half, settings) ?? [];
  });
  return [...warningsOf(halves), ...wraps.map((note) => `Note: ${note}`)];
}

export function warningsOf(halves: Halves): string[] {
  return [...spanWarnings(halves), ...sizeWarnings(halves), ...bandWarnings(halves)].map(
    (warning) => `Warning: ${warning}`,
  );
}

/** The whole days of a half's profiles, in words. A half of constants has none. */
export function daysCovered(half: { contract: Contract }): string | undefined {
  const { contract } = half;
  const span = coverageOf(half);
  if (!span) return undefined;
  if (!span.dated || !isDated(contract)) return counted(Math.ceil(span.to / contract.periodsPerDay), "day");
  const { first, last } = wholeDays(contract, span);
  const dates = [...new Set([first, last])].map((day) => dateOf(contract, day));
  return `${counted(last - first + 1, "day")} (${dates.join(" to ")})`;
}

function spanWarnings(halves: Halves): string[] {
  const late = SIDES.flatMap((side) => {
    const half = halves[side];
    return half && coverageOf(half)?.from
      ? `${side}/profiles.csv starts after day 1 does, so no new run can start from it.`
      : [];
  });
  const [gas, power] = [halves.gas, halves.power].map((half) => half && daysCovered(half));
  if (!gas || !power || gas === power) return late;
  return [
    ...late,
    `The halves cover different spans: gas/profiles.csv has ${gas}, and power/profiles.csv has ${power}.`,
  ];
}

/** Messages may follow whatever has no band, and so its profile. */
function bandWarnings({ gas }: Halves): string[] {
  if (!gas) return [];
  const hidden = new Map(
    gas.loads.filter((load) => load.privacyBand).map(({ id, profile }) => [profile, id]),
  );
  const open = [
    ...gas.loads
      .filter((load) => !load.privacyBand)
      .map((load) => ({ ...load, noun: "load", fix: "a band too" })),
    ...gas.wells.map((well) => ({ ...well, noun: "well", fix: "a profile of its own" })),
  ];
  return open
    .flatMap(({ id, noun, fix, profile }) => {
      const banded = profile && hidden.get(profile);
      return banded
        ? `Gas ${noun} ${quote(id)} has no privacy band and shares its profile with load ${quote(banded)}, so the GNO's messages can give that load away. Give it ${fix}.`
        : [];
    })
    .slice(0, 1);
}

function sizeWarnings({ gas, power }: Halves): string[] {
  const gasRate = `${gas?.contract.gasUnit}/h`;
  const warnings = [
    oversized("renewable", power?.renewables, (each) => each.capacity, "MW", LARGEST.ofCapacity),
    oversized("power load", power?.loads, (each) => each.demand, "MW"),
    oversized("reserve", power?.reserves, (each) => each.requirement, "MW"),
    oversized("store", power?.storage, (each) => each.inflow, "MW"),
    oversized("gas load", gas?.loads, (each) => each.demand, gasRate),
    oversized("well", gas?.wells, (each) => each.maxOutput, gasRate),
  ].flat();
  const peak = power && powerPeak(power);
  if (warnings.length > 0 || !peak || !(peak.load > HOPELESS * peak.capacity)) return warnings;
  return [
    `The power load peaks at ${formatAmount(peak.load)} MW, and only ${formatAmount(peak.capacity)} MW can supply it. Check its units, and that its profiles hold multipliers.`,
  ];
}

/** A size of 1 is how a profile is given in MW on purpose. */
function oversized<Part extends { id: string; profile?: Profile }>(
  noun: string,
  parts: Part[] | undefined,
  sizeOf: (part: Part) => number,
  unit: string,
  largest = LARGEST.other,
): string[] {
  const peaks = new Map<Profile, number>();
  const peakOf = ({ profile = [] }: Part) => {
    const peak = peaks.get(profile) ?? profile.reduce((most, each) => Math.max(most, each), 0);
    peaks.set(profile, peak);
    return peak;
  };
  const [first, ...others] = (parts ?? []).filter(
    (part) => ![0, 1].includes(Math.abs(sizeOf(part))) && peakOf(part) > largest,
  );
  if (!first) return [];
  const [size, peak] = [sizeOf(first), peakOf(first)];
  const more = others.length > 0 ? ` The same goes for ${counted(others.length, `more ${noun}`)}.` : "";
  return [
    `The profile of ${noun} ${quote(first.id)} reaches ${formatAmount(peak)}, which makes ${formatAmount(size * peak)} ${unit} of its ${formatAmount(size)} ${unit}. Profiles hold multipliers, not ${unit} or percentages.${more}`,
  ];
}
