import type { Contract, Profile } from "./types.js";

/** A profile's multiplier on `day` (from 1) in period `t` (from 0). A profile repeats when it runs out. */
export function multiplier(profile: Profile, { periodsPerDay }: Contract, day: number, t: number): number {
  return profile[((day - 1) * periodsPerDay + t) % profile.length];
}
