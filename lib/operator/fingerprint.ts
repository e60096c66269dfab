import { createHash } from "node:crypto";
import { canonical, type ReleasedFields } from "../case/canonical.js";
import { changesWithin } from "../case/changes.js";
import type { Contract, Profile } from "../case/types.js";
import { range } from "../numbers.js";
import type { RunSettings } from "../run/settings.js";
import { isProfile, profilesIn } from "../time/coverage.js";
import { periodsBefore } from "../time/days.js";
import { lookAheadPeriods } from "../time/horizon.js";

const LINK = ["id", "from", "to", "maxFlow"];

/**
 * Case format 1 as stored fingerprints hashed it. Never change this table. Both halves have `loads` and `units`,
 * and each has only its own of their fields.
 */
const FORMAT_1: ReleasedFields = new Map(
  Object.entries({
    half: [
      ...["contract", "pressureUnit", "nodes", "pipes", "resistors", "shortPipes", "valves", "compressors"],
      ...["regulators", "wells", "sheddingCost", "baseMva", "demandResponse", "buses", "lines", "units"],
      ...["renewables", "loads", "offtakes", "reserves"],
    ],
    contract: ["name", "periodsPerDay", "gasUnit", "units"],
    nodes: ["id", "minPressure", "maxPressure"],
    pipes: [...LINK, "weymouth"],
    resistors: [...LINK, "weymouth"],
    shortPipes: LINK,
    valves: LINK,
    compressors: [...LINK, "minRatio", "maxRatio", "fuelFraction", "reverse"],
    regulators: [...LINK, "minRatio", "maxRatio", "reverse"],
    wells: ["id", "node", "minOutput", "maxOutput", "cost"],
    loads: ["id", "node", "bus", "demand", "profile", "price"],
    offtakes: ["id", "node", "creditRank"],
    demandResponse: [
      "minSatisfaction",
      "maxPriceChange",
      "selfElasticity",
      "pricing",
      "tariffOf",
      "crossElasticity",
    ],
    buses: ["id"],
    lines: ["id", "from", "to", "reactance", "limit", "phaseShift"],
    units: [
      ...["id", "maxGas", "price", "bus", "fuel", "minOutput", "maxOutput", "curve", "rampUp", "rampDown"],
      ...["startupLimit", "shutdownLimit", "minUp", "minDown", "startupCosts", "mustRun", "initial"],
    ],
    curve: ["kind", "a", "b", "c", "points"],
    points: ["output", "value"],
    startupCosts: ["hoursOff", "cost"],
    initial: ["hours", "output"],
    renewables: ["id", "bus", "capacity", "profile", "minProfile"],
    reserves: ["id", "requirement", "profile"],
  }),
);

export function digestOf(value: unknown, replacer?: (key: string, value: unknown) => unknown): string {
  return createHash("sha256").update(JSON.stringify(value, replacer)).digest("hex");
}

/**
 * A digest of all in a half case that its first `days` days depend on. Profile rows past them and `rowsAhead` do
 * not count, so a run can be extended with new ones. Nor do later changes and prices, or the order of an
 * object's keys.
 *
 * Stores keep it, so the case types may only grow. A new field must be absent, undefined or an empty list in a case
 * that does not use it: apply its default where it is used, not in the reader. A field whose name ends in
 * "profile" is taken for a `Profile`. Renaming a field, or changing what it holds, needs a migration.
 */
export function fingerprint(half: { contract: Contract }, days: number, rowsAhead = 0): string {
  const { contract } = half;
  const used = (profile: Profile) => {
    const { length, startsAfter } = profile;
    if (startsAfter === undefined)
      return range(days * contract.periodsPerDay + rowsAhead).map((t) => profile[t % length]);
    return range(periodsBefore(contract, days + 1) + rowsAhead).map((t) => profile[t - startsAfter]);
  };
  const digests = new Map<Profile, string>();
  const digestOfProfile = (profile: Profile) => {
    const known = digests.get(profile);
    const digest = known ?? digestOf(used(profile));
    digests.set(profile, digest);
    return digest;
  };
  const bearing = changesWithin(half, 0, periodsBefore(contract, days + 1) + rowsAhead);
  return digestOf(canonical(bearing, FORMAT_1, "half"), (key, value) =>
    isProfile(key, value) ? digestOfProfile(value) : value,
  );
}

/**
 * What a run stores of its case. It covers the profile rows that the last day's look-ahead reads, as far as the
 * case has them, and ends in their number. Past its end a profile only repeats, and new rows may take that place.
 */
export function runFingerprint(half: { contract: Contract }, { days, lookAhead }: RunSettings): string {
  const { contract } = half;
  const ahead = lookAheadPeriods(contract, lookAhead);
  const rows = ahead && Math.min(ahead, longestProfile(half) - periodsBefore(contract, days + 1));
  return rows > 0 ? `${fingerprint(half, days, rows)}+${rows}` : fingerprint(half, days);
}

export function matchesFingerprint(half: { contract: Contract }, days: number, stored: string): boolean {
  const [digest, rowsAhead = 0] = stored.split("+");
  return fingerprint(half, days, Number(rowsAhead)) === digest;
}

function longestProfile(half: object): number {
  return profilesIn(half).reduce(
    (most, { length, startsAfter = 0 }) => Math.max(most, startsAfter + length),
    0,
  );
}
