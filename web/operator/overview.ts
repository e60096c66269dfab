import type { RunStatus } from "../../lib/live/types.js";
import type { RunExtras, RunSettings } from "../../lib/run/settings.js";
import { describeWait } from "../../lib/run/waiting.js";
import { counted } from "../../lib/words.js";
import { alertBox } from "../console/alert.js";
import { get } from "../console/api.js";
import { keepCurrent, masthead } from "../console/shell.js";
import { badge, box, button, type Child, el, note, section, table } from "../shared/dom.js";
import { scenario } from "../shared/words.js";
import { panel, when } from "./panel.js";

const PAGE = 20;

interface ListedRun extends RunExtras {
  id: string;
  created: string;
  settings: RunSettings;
  daysDone: number;
}

export interface Failure {
  run: string;
  at: string;
  reason: string;
}

/** The operator's runs, and why any of them failed here. */
export function overview(signal: AbortSignal): HTMLElement {
  const failure = alertBox();
  let limit = PAGE;
  const more = () => {
    limit = Math.min(1000, limit + PAGE);
    void refresh();
  };
  const runs = panel((listed: [ListedRun, RunStatus][]) =>
    section(
      "Runs",
      listed.length === 0 && note("The orchestrator has opened no run here yet."),
      ...listed.map(([run, status]) => runRow(run, status)),
      listed.length === limit && button("Show older runs", more),
    ),
  );
  const failures = panel(failureList);
  const refresh = () =>
    failure.attempt(async () => {
      const listed = await get<{ runs: ListedRun[] }>(`v1/runs?limit=${limit}`);
      const statuses = await Promise.all(listed.runs.map(({ id }) => get<RunStatus>(`v1/runs/${id}/status`)));
      runs.show(listed.runs.map((run, i) => [run, statuses[i]]));
      failures.show((await get<{ failures: Failure[] }>(`v1/failures?limit=${PAGE}`)).failures);
    });
  void keepCurrent(signal, refresh);
  return box("", masthead(), failure.element, runs.element, failures.element);
}

function runRow({ id, name, live, created, settings, daysDone }: ListedRun, status: RunStatus): HTMLElement {
  const title = [name ?? [], settings.method, scenario(settings)].flat().join(" · ");
  return el(
    "article",
    { className: "run" },
    box(
      "spread",
      el("a", { href: `#run/${id}` }, el("b", {}, title)),
      box(
        "buttons",
        `${counted(daysDone, "day")} finished`,
        live && badge("live", "busy"),
        status.held && badge("to approve", "bad"),
      ),
    ),
    note(`${when(created)} · ${id}`),
    ...status.waitingFor.map((wait) => note(describeWait(wait))),
  );
}

export function failureList(failures: Failure[]): Child {
  if (failures.length === 0) return false;
  const list = table(failures, [
    ["When", ({ at }) => when(at)],
    ["Run", ({ run }) => run.slice(0, 8)],
    ["Reason", ({ reason }) => reason],
  ]);
  return section(
    "Failures",
    note("The last failure of each run, as this service saw it."),
    box("left", list),
  );
}
