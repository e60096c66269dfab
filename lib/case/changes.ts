/**
 * What is in force in a period: a case's outages, deratings and contract prices. A `period` here counts from 0 at
 * the start of day 1, so period `t` of a horizon is `horizon.elapsed + t`.
 */

/** Holds from period `from` until the next of its list. */
export interface Step {
  from: number;
}

export interface Change extends Step {
  /** Those of the item's fields that differ from its own. None, where it is back to normal. */
  fields: object;
}

/** An item of a case that `changes.csv` may name. */
export interface Changing {
  /** In order. Absent where it has none. */
  changes?: Change[];
  /** Only a change sets it: the item is out of service. */
  out?: true;
}

/** A unit or an injection of the contract. */
export interface Priced {
  price: number;
  /** In order. They take the place of `price`. Absent where it has none. */
  prices?: (Step & { price: number })[];
}

/** The index of the step that holds at `time`, or -1 before the first. */
export function stepAt(steps: Step[], time: number): number {
  let [low, high] = [0, steps.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (steps[middle].from <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function priceAt({ price, prices }: Priced, period: number): number {
  return prices?.[stepAt(prices, period)]?.price ?? price;
}

/** What differs in a period from the item as written. It is `undefined` where nothing does. */
function fieldsAt(item: object, period: number): object | undefined {
  const { changes, prices } = item as Changing & Partial<Priced>;
  if (!changes && !prices) return undefined;
  const dated = prices?.[stepAt(prices, period)];
  const fields = { ...changes?.[stepAt(changes, period)]?.fields, ...(dated && { price: dated.price }) };
  return Object.keys(fields).length > 0 ? fields : undefined;
}

/** An item as written, with the changes and the price that are in force. With none, it is the same object. */
export function itemAt<Item extends object>(item: Item, period: number): Item {
  const fields = fieldsAt(item, period);
  return fields ? { ...item, ...fields } : item;
}

/** A half as written, with every item as it stands in a period. What nothing changes stays the same object. */
export function halfAt<Half extends object>(half: Half, period: number): Half {
  return mapItems(half, (item) => itemAt(item, period));
}

/** Two periods have the same key where the same changes and prices are in force. */
export function changesKey(half: object, period: number): string {
  const inForce: [number, object][] = [];
  let place = 0;
  mapItems(half, (item) => {
    const fields = fieldsAt(item, period);
    if (fields) inForce.push([place, fields]);
    place++;
    return item;
  });
  return JSON.stringify(inForce);
}

/**
 * The part of a half that bears on the periods from `first` up to, but not at, `end`. It schedules them just as the
 * whole does. Changes and prices that lie wholly after them leave no trace, and nor do those that ended earlier than
 * the period before `first`, from which a unit's first ramp starts.
 */
export function changesWithin<Half extends object>(half: Half, first: number, end: number): Half {
  const since = first - 1;
  const clipped = <Each extends Step>(steps: Each[] = []) =>
    steps
      .slice(Math.max(0, stepAt(steps, since)), stepAt(steps, end - 1) + 1)
      .map((step) => ({ ...step, from: Math.max(step.from, since) }));
  return mapItems(half, (item) => {
    if (!("changes" in item || "prices" in item)) return item;
    const { changes: allChanges, prices: allPrices, ...rest } = item as Changing & Partial<Priced>;
    const changes = clipped(allChanges).filter(({ fields }, i) => i > 0 || Object.keys(fields).length > 0);
    const prices = clipped(allPrices);
    return { ...rest, ...(changes.length > 0 && { changes }), ...(prices.length > 0 && { prices }) };
  });
}

/** Maps the items of a half's lists and of its contract's. It copies only what holds an item that was replaced. */
function mapItems<Holder extends object>(holder: Holder, map: (item: object) => object): Holder {
  let result = holder;
  for (const [key, value] of Object.entries(holder)) {
    let mapped = value;
    if (key === "contract") mapped = mapItems(value, map);
    else if (Array.isArray(value)) {
      const items = value.map((item) => (typeof item === "object" ? map(item) : item));
      if (items.some((item, index) => item !== value[index])) mapped = items;
    }
    if (mapped !== value) result = { ...result, [key]: mapped };
  }
  return result;
}
