import { meanPrice } from "../admm/penalty.js";
import { priceAt } from "../case/changes.js";
import { couplingsOf } from "../case/couplings.js";
import type { Contract } from "../case/types.js";
import { exchangedIn } from "../disclosures/exchanged.js";
import type { SolvePowerRequest, SolvePowerResponse } from "../generated/gridpipe/admm/v1/admm.js";
import type { RunDayRequest } from "../generated/gridpipe/control/v1/control.js";
import { decodePenalty } from "../messages/admm.js";
import { decodeOffer, decodePlan, termsOf } from "../messages/gas.js";
import { type DisclosureEntry, readDisclosures } from "../operator/disclosure-log.js";
import { Fault } from "../rpc/fault.js";
import { allSharedLimits, type GasPlan, limitsWithinDay } from "../run/coupling.js";
import type { RunSettings } from "../run/settings.js";
import type { Store } from "../store/store.js";
import { horizonOf, withinDay } from "../time/horizon.js";
import type { Iterate, SeenDay } from "./reader/seen.js";

/** What both operators know of a day beforehand. */
interface PublicDay {
  run: string;
  day: number;
  settings: RunSettings;
  contract: Contract;
}

/** Replays an operator's disclosure log, and keeps what the other operator saw of a day's last attempt. */
export function replayDay(store: Store, { run, day, settings, contract }: PublicDay): SeenDay {
  const { units } = contract;
  const horizon = horizonOf(contract, { day, settings });
  const terms = termsOf({ half: { contract }, day, settings });
  const periods = withinDay(horizon, horizon.periods);
  const trimmed = (plan: GasPlan) => units.map((_, unit) => withinDay(horizon, plan[unit]));
  const seen: SeenDay = {
    units,
    periods,
    prices: units.map((unit) => periods.map((t) => priceAt(unit, horizon.elapsed + t))),
    stepPrice: meanPrice(couplingsOf(contract)),
    offers: [],
    consumptions: [],
  };
  const iterates: Iterate[] = [];
  const note = (entry: DisclosureEntry, before?: DisclosureEntry) => {
    const exchanged = exchangedIn(entry);
    if (exchanged?.kind === "nomination") seen.nomination = trimmed(decodePlan(terms, exchanged.nomination));
    if (exchanged?.kind === "consumption")
      seen.consumptions.push(trimmed(decodePlan(terms, exchanged.consumption)));
    if (exchanged?.kind === "offer") {
      const offer = decodeOffer(terms, exchanged.offer);
      const shared = limitsWithinDay(allSharedLimits(offer), periods.length)
        .map(({ terms, bound }) => ({ terms: terms.filter(({ unit }) => unit < units.length), bound }))
        .filter(({ terms }) => terms.length > 0);
      seen.offers.push({ limits: trimmed(offer.limits), shared });
    }
    const { gas } = entry.message as Partial<SolvePowerResponse>;
    if (gas && entry.method.endsWith("/SolvePower") && before) {
      const { penalty } = before.message as SolvePowerRequest;
      const iterate = { penalty: decodePenalty(terms, penalty), gas: decodePlan(terms, gas) };
      iterates.push(iterate);
    }
  };
  const entries = lastAttempt(readDisclosures(store, { run, day, after: 0, limit: Number.MAX_SAFE_INTEGER }));
  for (const [index, entry] of entries.entries()) {
    try {
      note(entry, entries[index - 1]);
    } catch (error) {
      // The log also holds the messages that were refused as invalid.
      if (!(error instanceof Fault)) throw error;
    }
  }
  // Where both sides solve at once, the last answer shapes no further target, and so never reaches the GNO.
  return { ...seen, iterate: iterates.at(settings.method === "admm" ? -2 : -1) };
}

/** An earlier attempt may have had other inputs, which the day's truth says nothing of. */
function lastAttempt(entries: DisclosureEntry[]): DisclosureEntry[] {
  const attempts = entries.map(({ method, direction, message }) =>
    method.endsWith("/RunDay") && direction === "received" ? ((message as RunDayRequest).attempt ?? 0) : -1,
  );
  return entries.slice(attempts.indexOf(attempts.reduce((last, attempt) => Math.max(last, attempt), -1)));
}
