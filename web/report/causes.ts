import { atLimit, limitsAt, wellCapacityAt } from "../../lib/report/bottlenecks.js";
import { type Cause, GAS_CAUSES, type RunData, type Shedding } from "../../lib/report/data.js";
import { present } from "../shared/dom.js";
import { amount, capital, listed, partName } from "../shared/words.js";
import { momentName, periodNoun } from "./times.js";
import { WEEK, Week } from "./week.js";

const REASONS: Partial<Record<Cause, string>> = {
  lines: "line congestion",
  outage: "outages or deratings",
  capacity: "lack of generating capacity",
  reserve: "the reserve requirement",
  "unit-rules": "the units' operating limits",
  "stored-energy": "lack of stored energy",
  cost: "the cost of generation",
};

/** The end of "415 MWh of load is shed …". */
export function reasonForShedding({ shares, estimated }: Shedding): string {
  const energies = new Map<string, number>();
  for (const { causes, energy } of shares) {
    const reasons = [...new Set(causes.map((cause) => REASONS[cause] ?? "lack of gas"))].sort();
    const opening = reasons[0]?.startsWith("lack") ? "for" : "because of";
    const together = reasons.length > 1 ? " together" : "";
    const reason = reasons.length > 0 ? `${opening} ${listed(reasons, 6)}${together}` : "";
    energies.set(reason, (energies.get(reason) ?? 0) + energy);
  }
  const ranked = [...energies].sort(([, a], [, b]) => b - a);
  if (ranked.length === 1) return ranked[0][0] && `${estimated ? ", probably" : ""} ${ranked[0][0]}`;
  const parts = ranked.map(
    ([reason, energy]) => `${amount(energy)} MWh ${reason || "for a cause that the result does not show"}`,
  );
  return `: ${estimated ? "probably " : ""}${parts.join("; ")}`;
}

const SENTENCES: Record<Cause, (ids: string) => string> = {
  "unit-limits": (units) => `The gas operator's limits on single units hold ${units} back.`,
  "shared-limits": (units) => `Shared gas limits hold ${units} back.`,
  "gas-offer": (units) => `The gas operator's limits hold ${units} back.`,
  "gas-network": (units) => `The gas network cannot deliver more to ${units}.`,
  contract: (units) => `The contract's maxGas holds ${units} back.`,
  lines: (lines) => `Spare power cannot reach that load past ${lines}.`,
  outage: (parts) => `An outage or a derating holds ${parts} back.`,
  capacity: () => "Even at full output, the units could not meet the load.",
  reserve: (units) => `The spare capacity of ${units} is held as reserve.`,
  "unit-rules": (units) => `Ramps, minimum outputs, up and down times or start-up costs hold ${units} back.`,
  "stored-energy": (stores) =>
    `The energy in ${stores} runs out, or is needed for other hours or for the final level.`,
  cost: (units) => `Shedding costs less than more output from ${units}.`,
};

/** How each cause acts, and the worst hour. */
export function sheddingDetails(run: RunData): string[] {
  if (!run.shedding) return [];
  const { parts, worst } = run.shedding;
  const sentences = parts
    .filter(({ cause, ids }) => ids.length > 0 || cause === "capacity")
    .map(({ cause, ids }) =>
      SENTENCES[cause](listed(cause === "lines" ? ids.map((id) => `line ${id}`) : ids)),
    );
  const byNetwork = parts.some(({ cause }) => cause !== "contract" && GAS_CAUSES.includes(cause));
  const limits = byNetwork && gasNetworkLimits(run, worst.day, worst.period);
  return present([
    ...sentences,
    `Shedding peaks at ${amount(worst.shed)} MW on ${momentName(run.summary, worst)}.`,
    limits && `${capital(limits)} in that ${periodNoun(run.summary)}.`,
  ]);
}

/** What is at its limit in the gas network. A low pressure comes last, since it need not restrict any flow. */
function gasNetworkLimits(run: RunData, day: number, period: number): string | undefined {
  const { gas } = run.network;
  if (!gas) return undefined;
  const d = run.summary.days.findIndex((entry) => entry.day === day);
  const week = new Week(run, Math.floor(d / WEEK));
  const hour = week.line.indexOf({ day, period });
  const t = week.start + hour;
  const capacity = wellCapacityAt(gas, t);
  const shutIn = capacity === 0 && gas.wellNodes.length > 0;
  if (shutIn || atLimit(week.total("gas/wells", "output")[hour], capacity))
    return "the wells give all that they can";
  const out = gas.links.filter((link) => limitsAt(link, t).out);
  if (out.length > 0) return `${listed(out.map(partName))} ${out.length > 1 ? "are" : "is"} out of service`;
  const full = gas.links.filter((link) =>
    atLimit(week.value(link.table, "flow", link.id, hour), limitsAt(link, t).limit),
  );
  if (full.length > 0) return `${listed(full.map(partName))} ${full.length > 1 ? "are" : "is"} full`;
  const low = gas.nodes.filter((node) => {
    const { min, max } = limitsAt(node, t);
    return min !== max && week.value("gas/nodes", "pressure", node.id, hour) <= 1.001 * min;
  });
  if (low.length === 0) return undefined;
  return `the gas pressure is at its minimum at ${listed(low.map(({ id }) => `node ${id}`))}`;
}
