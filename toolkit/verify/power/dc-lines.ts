import { total } from "../../../lib/numbers.js";
import { MEGAWATTS } from "../tolerances.js";
import type { PowerPeriod } from "./period.js";

/** Checks a period's DC lines, and adds both their ends to its `supplies`. Returns what their flows cost. */
export function checkDcLines({ dcLines, supplies, horizon }: PowerPeriod): number {
  for (const { part, flow, loss, audit } of dcLines) {
    audit.within("dc-line", "The flow", flow, [part.minFlow, part.maxFlow], MEGAWATTS);
    // A backward flow is measured where it arrives, so more than that was sent.
    const sent = flow >= 0 ? flow : -flow / (1 - part.lossFraction);
    audit.equal("dc-line", "The loss", loss, part.fixedLoss + part.lossFraction * sent, MEGAWATTS);
    supplies.push({ bus: part.from, output: -flow }, { bus: part.to, output: flow - loss });
  }
  return horizon.periodHours * total(dcLines.map(({ part, flow }) => part.cost * Math.abs(flow)));
}
