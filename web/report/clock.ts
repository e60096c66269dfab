import type { RunData } from "../../lib/report/data.js";
import { el } from "../shared/dom.js";
import { WEEK } from "./week.js";

/** The period slider. It spans the whole run, and tells the page when the hour or the week changes. */
export class Clock {
  readonly element: HTMLElement;
  private readonly slider: HTMLInputElement;
  private readonly reading = el("output");
  private listeners: (() => void)[] = [];
  private shownWeek = -1;

  constructor(
    private readonly run: RunData,
    private readonly showWeek: (index: number) => void,
  ) {
    const max = String(run.periods * run.days.length - 1);
    this.slider = el("input", { type: "range", min: "0", max, ariaLabel: "Period", disabled: max === "0" });
    this.slider.oninput = () => this.announce();
    this.element = el("div", { className: "clock" }, this.reading, this.slider);
  }

  /** The chosen hour within the week on show, from 0. */
  get hour(): number {
    return this.slider.valueAsNumber % (WEEK * this.run.periods);
  }

  /** The listener lasts as long as the week on show. */
  onHour(listener: () => void): void {
    this.listeners.push(listener);
  }

  goTo(day: number, period: number): void {
    const index = this.run.summary.days.findIndex((entry) => entry.day === day);
    this.slider.valueAsNumber = index * this.run.periods + period - 1;
    this.announce();
  }

  private announce(): void {
    const { periods, summary } = this.run;
    const index = Math.floor(this.slider.valueAsNumber / periods);
    this.reading.value = `Day ${summary.days[index].day}, hour ${(this.hour % periods) + 1}`;
    this.slider.ariaValueText = this.reading.value;
    const week = Math.floor(index / WEEK);
    if (week !== this.shownWeek) {
      this.shownWeek = week;
      this.listeners = [];
      this.showWeek(week);
    }
    for (const listener of this.listeners) listener();
  }
}
