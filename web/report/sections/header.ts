import type { RunData } from "../../../lib/report/data.js";
import { badge, box, type Child, el } from "../../shared/dom.js";
import { amount } from "../../shared/words.js";
import { measures } from "../figures.js";

export function header(title: string, facts: string[], sentences: string[], ...rest: Child[]): HTMLElement {
  document.title = `${title}: ${facts.join(", ")}`;
  return el(
    "header",
    {},
    el("p", { className: "brand" }, "gridpipe · day-ahead gas and electricity"),
    el("h1", {}, title),
    el("p", { className: "facts" }, facts.join(" · ")),
    el("p", { className: "answer" }, el("strong", {}, sentences[0]), ` ${sentences.slice(1).join(" ")}`),
    ...rest,
  );
}

export function verdictBadge({ verdict }: RunData): HTMLElement {
  if (!verdict) return badge("Not audited", "plain");
  return verdict.passed ? badge("✓ Passed", "good") : badge("✗ Not passed", "bad");
}

export function tiles(run: RunData): HTMLElement {
  const tile = (name: string, ...value: Child[]) => box("tile", el("span", {}, name), el("b", {}, ...value));
  const figures = measures(run.summary).flatMap(({ key, name, unit }) => {
    const value = run.summary[key];
    // Only `do` has nominations. Elsewhere a shortage of 0 would read as though gas were plentiful.
    if (key === "gasShortage" && run.summary.method !== "do") return [];
    return value === undefined ? [] : [tile(name, amount(value), unit && el("small", {}, ` ${unit}`))];
  });
  return box("tiles", ...figures.slice(0, 5), tile("Verifier", verdictBadge(run)));
}
