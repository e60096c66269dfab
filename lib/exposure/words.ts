import type { Exposure, Item } from "./types.js";

export const HOW_TO_READ =
  "A score of 0 is no better than guessing with no messages, and 1 is exact. A dash means that there was nothing to guess. " +
  "These scores come from one simple reader: a stronger reader may learn more.";

export function exposureHeadline({ operator, method, from, to }: Exposure): string {
  const [own, other] = operator === "gno" ? ["GNO", "ENO"] : ["ENO", "GNO"];
  const days = from === to ? `day ${to}` : `days ${from} to ${to}`;
  return `What the ${other} can work out about the ${own} from ${days} of ${method}`;
}

const mark = (value?: number) => value?.toFixed(6) ?? "-";

/** The columns that a finding and each of its items have. */
export const MARK_COLUMNS: [heading: string, cell: (marks: Omit<Item, "id">) => string][] = [
  ["With messages", ({ withMessages }) => mark(withMessages)],
  ["With none", ({ withNone }) => mark(withNone)],
  ["Score", ({ score }) => mark(score)],
];

export function itemColumns(items: Item[]): [heading: string, cell: (item: Item) => string][] {
  const figure = (value?: number) => value?.toLocaleString("en-US", { maximumSignificantDigits: 6 }) ?? "-";
  const figures: typeof MARK_COLUMNS = [
    ["Guess", ({ guess }) => figure(guess)],
    ["Truth", ({ truth }) => figure(truth)],
  ];
  const stated = items.some(({ truth }) => truth !== undefined);
  return [["Id", ({ id }) => id], ...(stated ? figures : []), ...MARK_COLUMNS];
}
