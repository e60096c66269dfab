import type { RunData } from "../../lib/report/data.js";
import type { Timeline } from "../../lib/report/timeline.js";
import { el } from "../shared/dom.js";
import { capital } from "../shared/words.js";
import { momentName } from "./times.js";
import { timelineOf, WEEK } from "./week.js";

/** The period slider. It spans the whole run, and tells the page when the hour or the week changes. */
export class Clock {
  readonly element: HTMLElement;
  private readonly slider: HTMLInputElement;
  private readonly reading = el("output");
  private readonly line: Timeline;
  private listeners: (() => void)[] = [];
  private shownWeek = -1;

  constructor(
    private readonly run: RunData,
    private readonly showWeek: (index: number) => void,
  ) {
    this.line = timelineOf(run);
    const max = String(this.line.length - 1);
    this.slider = el("input", { type: "range", min: "0", max, ariaLabel: "Period", disabled: max === "0" });
    this.slider.oninput = () => this.announce();
    this.element = el("div", { className: "clock" }, this.reading, this.slider);
  }

  /** The chosen hour within the week on show, from 0. */
  get hour(): number {
    return this.slider.valueAsNumber - this.line.starts[WEEK * this.shownWeek];
  }

  /** The listener lasts as long as the week on show. */
  onHour(listener: () => void): void {
    this.listeners.push(listener);
  }

  goTo(day: number, period: number): void {
    this.slider.valueAsNumber = this.line.indexOf({ day, period });
    this.announce();
  }

  private announce(): void {
    const t = this.slider.valueAsNumber;
    this.reading.value = capital(momentName(this.run.summary, this.line.moment(t)));
    this.slider.ariaValueText = this.reading.value;
    const week = Math.floor(this.line.dayIndex(t) / WEEK);
    if (week !== this.shownWeek) {
      this.shownWeek = week;
      this.listeners = [];
      this.showWeek(week);
    }
    for (const listener of this.listeners) listener();
  }
}
