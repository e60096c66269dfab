import type { HeldMessage } from "../../lib/live/types.js";
import { box, button, type Column, el, note, table } from "../shared/dom.js";
import { amount } from "../shared/words.js";
import type { Act } from "./panel.js";

type Series = { unit: string; gas: number[] }[];

interface Content {
  offer?: { limits: Series; shared: unknown[]; spanning?: { limits: unknown[] } };
  nomination?: Series;
  consumption?: Series;
}

/** A message that waits for approval: its gas as a table, and the whole of it as it would be sent. */
export function heldMessage({ id, day, method, message }: HeldMessage, act: Act): HTMLElement {
  const { offer, nomination, consumption } = message as Content;
  const series = offer?.limits ?? nomination ?? consumption ?? [];
  const what = offer ? "limits" : nomination ? "nomination" : "consumption";
  const shared = (offer?.shared.length ?? 0) + (offer?.spanning?.limits.length ?? 0);
  const periods = (series[0]?.gas ?? []).map((_, t) => t);
  const columns = series.map(({ unit, gas }): Column<number> => [unit, (t) => amount(gas[t])]);
  return el(
    "section",
    { className: "held" },
    el("h2", {}, `Approve the ${what} of day ${day}`),
    note(
      `The ${offer ? "ENO" : "GNO"} would get this gas per hour, rounded here. A rejection sends only the code REJECTED.`,
    ),
    table(periods, [["Period", (t) => `${t + 1}`], ...columns]),
    shared > 0 && note(`The message also holds shared limits (${shared}), which stand in full below.`),
    el(
      "details",
      { open: shared > 0 },
      el("summary", {}, `The exact message, in ${method}`),
      el("pre", { className: "exact" }, JSON.stringify(message)),
    ),
    box(
      "buttons",
      button("Approve and send", () => act("approve", { message: id }), "primary"),
      button("Reject", () => act("reject", { message: id })),
    ),
  );
}
