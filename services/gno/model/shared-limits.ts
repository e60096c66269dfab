import type { GasOffer, GasPlan } from "../../../lib/run/coupling.js";
import { periodsDayBefore } from "../../../lib/time/horizon.js";
import { offerHorizon, reviseHorizon } from "./horizon/shared-limits.js";
import { offerLimits, worthByRank } from "./limits.js";
import { gasAt, gasPeriods, holdsGas, planOf, solvePeriods } from "./period.js";
import { checkedRegion } from "./shared-limits/fall-back.js";
import { Region } from "./shared-limits/region.js";
import { soloLimits } from "./shared-limits/solo.js";
import type { FlowState } from "./solvers/flow-state.js";
import type { GasDay } from "./types.js";

/** How many refused consumptions a period remembers. */
const REMEMBERED = 6;

/** After a refusal, probing looks this share of each unit's limit to either side of the consumption. */
const NEIGHBOURHOOD = 0.15;

/**
 * The consumptions that were refused, by period, oldest first. Points are kept and not their cuts, because a
 * cut only holds for the firm load that it was made under.
 */
export interface SharedMemory {
  refused: number[][][];
  /** Where gas is held from period to period: the last whole plan that was refused. */
  refusedPlan?: GasPlan;
}

export interface SharedOffer {
  offer: GasOffer;
  memory: SharedMemory;
  /** Where gas is held: the flow that checked limits were found with. */
  flows?: FlowState[];
}

/** A day's first offer: what each unit could get alone, and the shared limits that memory and probing find. */
export function offerSharedLimits(day: GasDay, memory?: SharedMemory): SharedOffer {
  const before = periodsDayBefore(day.gas.contract, day);
  if (holdsGas(day.gas)) {
    const refusedPlan = memory?.refusedPlan?.map((gas) => before.map((t) => gas[t] ?? 0));
    return {
      offer: offerHorizon(day, refusedPlan),
      memory: { refused: [], ...(refusedPlan && { refusedPlan }) },
    };
  }
  const refused = covered(day, before).map((t) => memory?.refused[t] ?? []);
  const regions = solvePeriods<Region>(
    covered(day, gasPeriods(day)),
    (t) => refused[t],
    (period, t, previous) => {
      const { gas, state } = soloLimits(period, previous?.state);
      const region = new Region(period, gas, [], state, previous);
      for (const old of refused[t])
        learn(
          region,
          old.map((asked, unit) => Math.min(asked, gas[unit])),
        );
      region.probe();
      return region;
    },
  );
  return { offer: offerOf(regions, covered(day, [...before.keys()])), memory: { refused } };
}

/** The entries of a list by period that the day's job is about. */
function covered<T>({ parity }: GasDay, byPeriod: T[]): T[] {
  return byPeriod.filter((_, t) => parity === undefined || t % 2 === parity);
}

/** The next offer after a consumption could not be delivered. A `final` one has limits that were checked. */
export function reviseSharedLimits(
  day: GasDay,
  offer: GasOffer,
  consumption: GasPlan,
  memory: SharedMemory,
  final: boolean,
): SharedOffer {
  if (holdsGas(day.gas)) {
    // A single offer is made before the ENO has said what it can read.
    const single = day.settings.rounds === 1;
    const { flows, ...revised } = single
      ? reviseHorizon({ ...day, spanningLimits: false }, offer, offerLimits(day), true)
      : reviseHorizon(day, offer, consumption, final);
    return { offer: revised, flows, memory: single ? memory : { ...memory, refusedPlan: consumption } };
  }
  const refused = [...memory.refused];
  let previous: Region | undefined;
  const periods = covered(day, [...gasPeriods(day).entries()]);
  const regions = periods.map(([t, period]) => {
    const cuts = offer.shared.filter((limit) => limit.t === t);
    const region = new Region(period, gasAt(offer.limits, t), cuts, previous?.state, previous);
    const asked = gasAt(consumption, t);
    previous = region;
    // With a single round there is no consumption yet, and the service passes the limits in its place.
    if (day.settings.rounds === 1)
      return checkedRegion(
        region,
        asked.map(() => 0),
        worthByRank(day, t),
      );
    if (learn(region, asked)) refused[t] = [...refused[t], asked].slice(-REMEMBERED);
    return final ? checkedRegion(region, asked, worthByRank(day, t)) : region;
  });
  return {
    offer: offerOf(
      regions,
      periods.map(([t]) => t),
    ),
    memory: { refused: covered(day, refused) },
  };
}

/** Cuts off a consumption that cannot be delivered, and probes where the ENO will turn next. */
function learn(region: Region, asked: number[]): boolean {
  if (!region.test(asked).cut) return false;
  const { limits } = region;
  region.probe(
    asked.map((gas, unit) => Math.max(0, gas - NEIGHBOURHOOD * limits[unit])),
    asked.map((gas, unit) => Math.min(limits[unit], gas + NEIGHBOURHOOD * limits[unit])),
  );
  return true;
}

export function offerOf(regions: Region[], periods = [...regions.keys()]): GasOffer {
  return {
    limits: planOf(regions.map(({ limits }) => limits)),
    shared: regions.flatMap((region, index) =>
      region.bindingCuts().map(({ weights, bound }) => ({ t: periods[index], weights, bound })),
    ),
  };
}
