import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import { badge, box, button, el, note, present, section } from "../shared/dom.js";
import { alertBox } from "./alert.js";
import { get } from "./api.js";
import { RunRow } from "./run-row.js";
import { keepCurrent, masthead } from "./shell.js";
import { startForm } from "./start-form.js";

const PAGE = 20;
/** A browser opens six connections to a host, and the other requests need some. */
const MAX_STREAMS = 3;

type Operators = Record<
  "gno" | "eno",
  { up: boolean; disclose?: string; admm?: boolean; approval?: boolean }
>;

/** The operators' health, the form and the runs. It keeps itself current until `signal` aborts. */
export function dashboard(signal: AbortSignal): HTMLElement {
  const failure = alertBox();
  const rows = new Map<string, RunRow>();
  const list = box("");
  const empty = note("No run has been started yet.");
  const health = box("tiles");
  let pages = 1;

  const ticked = () => [...rows.values()].filter(({ tick }) => tick.checked).map(({ run }) => run);
  const compare = button("Compare ticked runs", () => {
    location.hash = `report/${ticked().map(({ id }) => id)}`;
  });
  const older = button("Show older runs", () => {
    pages++;
    void failure.attempt(refreshRuns);
  });
  older.hidden = true;

  const settle = () => {
    compare.disabled = ticked().length < 2 || ticked().some(({ daysDone }) => daysDone === 0);
    empty.hidden = rows.size > 0;
    const active = [...rows.values()].filter((row) => row.active);
    const free = MAX_STREAMS - active.filter((row) => row.following).length;
    const waiting = active
      // A live run mostly waits, and would keep a stream from the runs that move.
      .filter((row) => !row.following && !(row.run.live && row.run.waitingFor))
      .sort((a, b) => a.run.created.localeCompare(b.run.created));
    for (const row of waiting.slice(0, Math.max(0, free))) void row.follow(signal);
  };
  list.onchange = settle;

  const show = (run: RunRecord): RunRow => {
    const row = rows.get(run.id) ?? new RunRow(run);
    if (!rows.has(run.id)) {
      const before = [...rows.values()].filter((other) => other.run.created > run.created).length;
      list.insertBefore(row.element, list.children[before] ?? null);
      rows.set(run.id, row);
    }
    if (!row.following) row.update(run);
    return row;
  };
  const form = startForm((run, compared) => {
    show(run).tick.checked = compared;
    settle();
  });

  const refreshRuns = async () => {
    const limit = Math.min(1000, pages * PAGE);
    const { runs } = await get<{ runs: RunRecord[] }>(`v1/runs?limit=${limit}`);
    for (const run of runs) show(run);
    older.hidden = runs.length < pages * PAGE;
    settle();
  };
  const refreshOperators = async () => {
    const { gno, eno } = await get<Operators>("v1/operators").catch((error) => {
      health.replaceChildren();
      throw error;
    });
    health.replaceChildren(
      operatorTile("Gas operator (GNO)", gno),
      operatorTile("Electricity operator (ENO)", eno),
    );
    form.allowAdmm([gno, eno].every(({ admm, approval }) => admm !== false && !approval));
  };
  settle();
  void keepCurrent(signal, () => failure.attempt(() => Promise.all([refreshRuns(), refreshOperators()])));

  return box(
    "",
    masthead(),
    failure.element,
    health,
    ...present([section("New run", form.element)]),
    el("section", {}, box("spread", el("h2", {}, "Runs"), compare), empty, list, older),
  );
}

function operatorTile(name: string, { up, disclose, approval }: Operators["gno"]): HTMLElement {
  const state = up ? badge("up", "good") : badge("down", "bad");
  return box(
    "tile",
    el("span", {}, name),
    state,
    up && el("small", {}, ` discloses: ${disclose}${approval ? "; approves each message" : ""}`),
  );
}
