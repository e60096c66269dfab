import { createHash } from "node:crypto";
import type { Contract, Profile } from "../case/types.js";

export function digestOf(value: unknown, replacer?: (key: string, value: unknown) => unknown): string {
  return createHash("sha256").update(JSON.stringify(value, replacer)).digest("hex");
}

/**
 * A digest of all in a half case that its first `days` days depend on. Profile rows past them do not count,
 * so a run can be extended with new ones. Stores keep it: a change to the case types needs a migration.
 */
export function fingerprint(half: { contract: Contract }, days: number): string {
  const hours = days * half.contract.periodsPerDay;
  const digests = new Map<Profile, string>();
  const digestOfProfile = (profile: Profile) => {
    const known = digests.get(profile);
    const digest =
      known ?? digestOf(Array.from({ length: hours }, (_, hour) => profile[hour % profile.length]));
    digests.set(profile, digest);
    return digest;
  };
  return digestOf(half, (key, value) => (/profile$/i.test(key) ? digestOfProfile(value as Profile) : value));
}
