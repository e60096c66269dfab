import { STEPS } from "../../lib/run/progress.js";
import { describeWait } from "../../lib/run/waiting.js";
import { counted } from "../../lib/words.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import type { RunEvent } from "../../services/orchestrator/runs/orchestrator.js";
import { badge, box, button, el, note, present } from "../shared/dom.js";
import { amount, capital, scenario } from "../shared/words.js";
import { alertBox } from "./alert.js";
import { follow, post } from "./api.js";

const TONES = {
  queued: "plain",
  running: "busy",
  waiting: "bad",
  done: "good",
  failed: "bad",
  cancelled: "plain",
} as const;
const STEPS_SHOWN = 6;

/** One run in the list: its state, the steps of its current day, and what can be done with it. */
export class RunRow {
  readonly element = el("article", { className: "run" });
  readonly tick = el("input", { type: "checkbox" });
  following = false;
  private readonly controls = box("buttons");
  private readonly progress = el("progress", { ariaLabel: "Days finished" });
  private readonly steps = el("ol", { className: "steps", ariaLive: "polite" });
  private readonly latest = note("");
  private readonly cause = el("p", { className: "notice" });
  private readonly failure = alertBox();
  private stepDay = 0;

  constructor(public run: RunRecord) {
    const { settings, created, id, name } = run;
    const title = el(
      "label",
      {},
      this.tick,
      el("b", {}, ` ${[name ?? [], settings.method, scenario(settings)].flat().join(" · ")}`),
    );
    const origin = note(`${new Date(created).toLocaleString()} · ${id}`);
    const { controls, progress, steps, latest, cause, failure } = this;
    this.element.append(
      box("spread", title, controls),
      origin,
      progress,
      steps,
      latest,
      cause,
      failure.element,
    );
    this.draw();
  }

  get active(): boolean {
    return this.run.state === "queued" || this.run.state === "running";
  }

  update(run: RunRecord): void {
    const changed = JSON.stringify(run) !== JSON.stringify(this.run);
    this.run = run;
    if (changed) this.draw();
  }

  /** A stream that breaks is not an error: the dashboard's next refresh opens another. */
  async follow(signal: AbortSignal): Promise<void> {
    this.following = true;
    await follow(this.run.id, signal, (event) => this.hear(event)).catch(() => undefined);
    this.following = false;
  }

  private hear(event: RunEvent): void {
    if (event.type === "state") {
      this.update(event.run);
    } else if (event.type === "day") {
      const { day, status, electricityCost } = event.summary;
      const cost = electricityCost === undefined ? "" : `, electricity cost ${amount(electricityCost)}`;
      this.latest.textContent = `Day ${day}: ${status}${cost}`;
      this.update({ ...this.run, daysDone: Math.max(day, this.run.daysDone) });
    } else {
      if (event.day !== this.stepDay) this.steps.replaceChildren();
      this.stepDay = event.day;
      const round = event.round > 1 ? `, round ${event.round}` : "";
      this.steps.append(el("li", {}, capital(STEPS[event.step]) + round));
      if (this.steps.children.length > STEPS_SHOWN) this.steps.firstChild?.remove();
    }
  }

  private draw(): void {
    const { id, state, daysDone, settings, error, live, setback, waitingFor = [] } = this.run;
    const waits = waitingFor.map((wait) => describeWait(wait, new Date(wait.since).toLocaleString()));
    const notices = present([
      setback && `The last attempt at day ${daysDone + 1} ended. ${setback.message}`,
      ...waits,
    ]);
    const shown = waits.length > 0 ? "waiting" : state;
    const act = (name: string, label = capital(name), body?: object) =>
      button(label, () =>
        this.failure.attempt(async () => this.update(await post(`v1/runs/${id}/${name}`, body))),
      );
    this.element.dataset.state = shown;
    this.controls.replaceChildren(
      ...present([
        live ? `${counted(daysDone, "day")} finished` : `${daysDone} of ${counted(settings.days, "day")}`,
        live && badge("live", "busy"),
        badge(shown, TONES[shown]),
        this.active ? act("cancel") : state !== "done" && act("resume"),
        state === "done" && act("resume", "Add a day", { days: daysDone + 1 }),
        daysDone > 0 && el("a", { href: `#report/${id}` }, "Open report"),
      ]),
    );
    Object.assign(this.progress, { max: settings.days, value: daysDone, hidden: live || !this.active });
    Object.assign(this.cause, {
      textContent: error?.message ?? notices.join("\n"),
      hidden: !error && notices.length === 0,
    });
  }
}
