import type { DayRecord, InputsStatus, RunStatus } from "../../lib/live/types.js";
import { describeWait } from "../../lib/run/waiting.js";
import { alertBox } from "../console/alert.js";
import { get, post } from "../console/api.js";
import { keepCurrent, masthead } from "../console/shell.js";
import { badge, box, button, type Child, el, note, section } from "../shared/dom.js";
import { disclosures } from "./disclosures.js";
import { exposure } from "./exposure.js";
import { heldMessage } from "./held.js";
import { inputList } from "./inputs.js";
import { type Failure, failureList } from "./overview.js";
import { type Act, panel, when } from "./panel.js";

/** One run, and all that the operator's staff do in it. */
export function runView(id: string, signal: AbortSignal): HTMLElement {
  const path = `v1/runs/${id}`;
  const [link, refusal] = [alertBox(), alertBox()];
  const act: Act = async (route, body) => {
    await refusal.attempt(async () => post(`${path}/${route}`, await body));
    if (!refusal.element.hidden) refusal.element.scrollIntoView({ block: "nearest" });
    await refresh(true);
  };
  const name = el("b");
  const next = panel((status: RunStatus) => nextDay(status, act));
  const held = panel(
    (message: RunStatus["held"] | null) => message !== null && message && heldMessage(message, act),
  );
  const inputs = panel((status: InputsStatus) => inputList(status, act, () => refresh(true)));
  const finished = panel(([status, days]: [RunStatus, DayRecord[]]) => finishedDays(id, status, days, act));
  const log = panel((lastDay: number) => disclosures(id, lastDay));
  const givenAway = panel((daysDone: number) => exposure(id, daysDone));
  const failures = panel(failureList);

  let checkedDay = 0;
  // A check reads the whole case, so it is not repeated at every refresh.
  const refresh = (check = false) =>
    link.attempt(async () => {
      const [status, { days }, all] = await Promise.all([
        get<RunStatus>(`${path}/status`),
        get<{ days: DayRecord[] }>(`${path}/days`),
        get<{ failures: Failure[] }>("v1/failures?limit=1000"),
      ]);
      name.textContent = status.name ?? id;
      next.show(status);
      held.show(status.held ?? null);
      finished.show([status, days]);
      log.show(status.day);
      givenAway.show(status.day - 1);
      failures.show(all.failures.filter(({ run }) => run === id));
      if (check || checkedDay !== status.day) inputs.show(await get(`${path}/inputs`));
      checkedDay = status.day;
    });
  void keepCurrent(signal, refresh);
  const parts = [link, refusal, held, next, failures, inputs, finished, givenAway, log];
  return box(
    "",
    masthead(),
    box("spread", name, el("a", { href: "#" }, "← All runs")),
    ...parts.map(({ element }) => element),
  );
}

function nextDay({ day, date, live, ready, begun, setback, waitingFor }: RunStatus, act: Act): Child {
  if (!live) return false;
  const state = ready ? badge("ready", "good") : badge("not ready", "plain");
  return el(
    "section",
    {},
    box(
      "spread",
      el("h2", {}, `Day ${day}${date ? `, ${date}` : ""}`),
      begun ? badge("begun", "busy") : state,
    ),
    setback && el("p", { className: "notice" }, `The last attempt ended. ${setback}`),
    ...waitingFor.map((wait) => el("p", {}, describeWait(wait))),
    !begun &&
      box(
        "buttons",
        ready
          ? button("Withdraw readiness", () => act("ready", { day, withdraw: true }))
          : button(`Declare day ${day} ready`, () => act("ready", { day }), "primary"),
        note(
          ready
            ? "The day's inputs are fixed as they were when you declared it ready."
            : "This fixes the day's inputs as they are now.",
        ),
      ),
  );
}

function finishedDays(id: string, { day, redo, redoable }: RunStatus, days: DayRecord[], act: Act): Child {
  if (days.length === 0) return false;
  const earlier = days.flatMap((record) =>
    record.earlier.map(({ version, replaced }) =>
      el(
        "li",
        {},
        el(
          "a",
          { href: `#report/${id}?to=${record.day}&version=${version}` },
          `Day ${record.day}, version ${version}`,
        ),
        ` was replaced on ${when(replaced)}.`,
      ),
    ),
  );
  const ask = button(redo ? "Withdraw the redo" : `Redo day ${day - 1}`, () =>
    act("redo", { day: day - 1, withdraw: redo }),
  );
  return section(
    "Finished days",
    box(
      "buttons",
      day > 1 && el("a", { href: `#report/${id}` }, "Open report"),
      redoable && ask,
      redoable &&
        note(
          redo ? "The other operator has yet to agree." : "A day is redone when both operators ask for it.",
        ),
    ),
    earlier.length > 0 && el("ul", {}, ...earlier),
  );
}
