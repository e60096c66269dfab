import type { DisclosureEntry } from "../../lib/operator/disclosure-log.js";
import { alertBox } from "../console/alert.js";
import { get } from "../console/api.js";
import { box, button, type Child, el, note, section, table } from "../shared/dom.js";
import { bytes } from "../shared/words.js";
import { when } from "./panel.js";

const PAGE = 1000;

/** What the operator sent for one day of a run, in every attempt and version of it. */
export function disclosures(run: string, lastDay: number): Child {
  const failure = alertBox();
  const list = box("left");
  const day = el("input", {
    type: "number",
    min: "1",
    max: `${lastDay}`,
    value: `${Math.max(1, lastDay - 1)}`,
  });
  const load = async () => {
    const sent: DisclosureEntry[] = [];
    for (let after: number | undefined = 0; after !== undefined; ) {
      const query: string = `run=${run}&day=${day.valueAsNumber || 1}&after=${after}&limit=${PAGE}`;
      const { entries } = await get<{ entries: DisclosureEntry[] }>(`v1/disclosures?${query}`);
      sent.push(...entries.filter(({ direction }) => direction === "sent"));
      after = entries.at(PAGE - 1)?.id;
    }
    // What went to the other operator matters most, so it comes first.
    sent.sort((a, b) => Number(a.peer === "orchestrator") - Number(b.peer === "orchestrator"));
    list.replaceChildren(sent.length > 0 ? entryTable(sent) : note("Nothing was sent for this day."));
  };
  return section(
    "Disclosures",
    box(
      "buttons",
      el("label", { className: "choice" }, "Day", day),
      button("Show what was sent", () => failure.attempt(load)),
    ),
    failure.element,
    list,
  );
}

function entryTable(entries: DisclosureEntry[]): HTMLElement {
  return table(entries, [
    ["When", ({ at }) => when(at)],
    ["To", ({ peer }) => (peer === "orchestrator" ? peer : peer.toUpperCase())],
    ["Size", (entry) => bytes(entry.bytes)],
    [
      "Message",
      ({ method, message }) =>
        el(
          "details",
          {},
          el("summary", {}, method.split("/").at(-1)),
          el("pre", { className: "exact" }, JSON.stringify(message)),
        ),
    ],
  ]);
}
