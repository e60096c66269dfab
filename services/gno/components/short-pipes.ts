import { component } from "../../../lib/case/component.js";
import type { Variable } from "../../../lib/solver/expression.js";
import type { Link } from "../case/types.js";
import type { Frame, Meter } from "../model/network/frame.js";
import { addFlow, LINK_CHANGES, LINK_COLUMNS, readLinks } from "./link.js";

export const shortPipes = component({
  table: "short_pipes",
  noun: "short pipe",
  about: "A short pipe keeps its ends at one pressure.",
  columns: LINK_COLUMNS,
  changes: LINK_CHANGES,
  read: readLinks,
  results: {
    rare: true,
    columns: ["flow"],
    cells: ({ flow, shortPipes }: Meter & { shortPipes: Variable[] }, index) => ({
      flow: flow(shortPipes[index]),
    }),
  },
});

export function addShortPipe(frame: Frame, link: Link): Variable {
  if (!link.out) frame.model.equal(frame.square(link.from).value, frame.square(link.to).value);
  return addFlow(frame, "short pipe", link);
}
