import { LINKS } from "./attributes.js";
import { dispatchLimits } from "./generators.js";
import { highest, lowest } from "./item.js";
import type { Network } from "./network.js";

/** A link takes its flow from `bus0`, and gives `efficiency` times as much to `bus1`. */
export function addLinks(network: Network): void {
  const { notes } = network;
  for (const link of network.components("links", LINKS)) {
    const { name: id, bus0: from, bus1: to } = link.values;
    const capacity = network.finite(network.capacity("links", "p", link), id);
    const efficiency = link.over("efficiency");
    if (capacity === 0) notes.ignored("Links with no capacity.", id);
    else if (from === to || lowest(efficiency) <= 0 || highest(efficiency) > 1)
      network.leftOut("links that join a bus to itself, or whose efficiency is not above 0 and up to 1", id);
    else {
      const [flow_min, flow_max] = dispatchLimits(link, capacity, link.over("p_set"));
      const cost = link.over("marginal_cost");
      const loss_fraction = efficiency.map((kept) => 1 - kept);
      if (lowest(flow_min) < 0 && [...loss_fraction, ...cost].some(Boolean))
        notes.warn(
          "These links lose power and pay their cost in both directions. In PyPSA, a link that runs backwards gains both.",
          id,
        );
      network.add("dc_lines", link, { id, from, to, flow_min, flow_max, loss_fraction, cost });
    }
  }
}
