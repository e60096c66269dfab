/** Changes to the contract and to the halves' settings. */
import { looseName, quote, suggest } from "../../lib/tables/names.js";
import type { CaseText } from "./case-text.js";
import { EVERY_ROW, type Input, refuseChange, Scaling } from "./input.js";
import { listAt, type Tree, textAt, withValue } from "./tree.js";

function changed(tree: Tree, path: string[], value: string | Scaling) {
  return withValue(tree, path, typeof value === "string" ? value : value.of(textAt(tree, ...path)));
}

export function changeSetting(
  text: CaseText,
  { file, path, scale }: Input & { kind: "setting" },
  value: string,
): void {
  const scaling = scale ? new Scaling(value) : undefined;
  if (file === "contract") text.contract = changed(text.contract, path, scaling ?? value);
  else text[file].settings = changed(text[file].settings, path, scaling ?? value);
  scaling?.demandUsed();
}

/** Changes a term of the contract's units or injections. Their dated `prices` are scaled with `price`. */
export function changeTerm(
  text: CaseText,
  { list, id, key, scale }: Input & { kind: "term" },
  value: string,
): void {
  const items = listAt(text.contract, list);
  const ids = items.map((item) => textAt(item, "id").normalize("NFC"));
  const isNamed = (each: string) => id === EVERY_ROW || each === id;
  if (!ids.some(isNamed))
    refuseChange(`The contract's ${list} have no ${quote(id)}.`, suggest(id, ids, "Use an id from it."));
  const scaling = scale ? new Scaling(value) : undefined;
  const change = (item: Tree) => {
    const next = changed(item, [key], scaling ?? value);
    const prices = listAt(item, "prices");
    if (!scaling || looseName(key) !== "price" || prices.length === 0) return next;
    const scaled = prices.map((step) => changed(step, ["price"], scaling));
    return withValue(next, ["prices"], scaled);
  };
  const next = items.map((item, index) => (isNamed(ids[index]) ? change(item) : item));
  text.contract = withValue(text.contract, [list], next);
  scaling?.demandUsed();
}
