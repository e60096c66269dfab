import type { Exposure, Finding } from "../../../lib/exposure/types.js";
import { exposureHeadline, HOW_TO_READ, itemColumns, MARK_COLUMNS } from "../../../lib/exposure/words.js";
import { type Child, el, note, section, table } from "../../shared/dom.js";

export const EXPOSURE_TITLE = "What the messages gave away";

export function exposureSection(exposure: Exposure): Child {
  return section(EXPOSURE_TITLE, ...exposureParts(exposure));
}

export function exposureParts(exposure: Exposure): Child[] {
  const { findings } = exposure;
  return [
    el("p", {}, `${exposureHeadline(exposure)}:`),
    table<Finding>(findings, [
      ["Guess", ({ title }) => title],
      ["Measure", ({ measure }) => measure],
      ...MARK_COLUMNS,
    ]),
    note(HOW_TO_READ),
    ...findings.map(
      ({ title, items = [] }) =>
        items.some(({ score }) => score !== undefined) &&
        el("details", {}, el("summary", {}, `${title}, one by one`), table(items, itemColumns(items))),
    ),
  ];
}
