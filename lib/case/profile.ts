import { horizonOf, profileAt } from "../time/horizon.js";
import type { Contract, Profile } from "./types.js";

/** @deprecated Use `profileAt`, with the day's horizon. */
export function multiplier(profile: Profile, contract: Contract, day: number, t: number): number {
  return profileAt(horizonOf(contract, { day }), profile, t);
}
