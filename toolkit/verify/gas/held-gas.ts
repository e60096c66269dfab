import { SHORT_OF_END_CONDITION } from "../../../lib/run/notes.js";
import type { DaySummary } from "../../../lib/run/result.js";
import type { GasCase } from "../../../services/gno/case/types.js";
import { checkLinepack, linepackBeforeDayOne } from "./linepack.js";
import type { GasPeriod } from "./period.js";
import { checkStores } from "./storage.js";

/** Follows the gas in pipes and stores through a run. Each level is checked against the stated one before it. */
export class HeldGas {
  private inPipes: number[] = [];
  private inPipesAtFirst: number[] = [];
  private inStores: number[];
  private readonly holdsGas: boolean;
  private readonly excusedDays: number[] = [];

  /** With `looksAhead`, a horizon ends after its day, in periods that the result does not have. */
  constructor(
    private readonly gas: GasCase,
    private readonly looksAhead: boolean,
  ) {
    this.inStores = (gas.storage ?? []).map(({ initial }) => initial);
    this.holdsGas = this.inStores.length > 0 || gas.pipes.some(({ linepack }) => linepack);
  }

  checkDay(periods: GasPeriod[], { day, status, notes }: DaySummary): void {
    const delivered = status !== "gas-infeasible";
    if (day === 1) {
      this.inPipesAtFirst = this.inPipes = linepackBeforeDayOne(
        periods,
        this.gas,
        this.looksAhead,
        delivered,
      );
    }
    for (const period of periods) {
      if (delivered) {
        checkLinepack(period, this.inPipes);
        checkStores(period, this.inStores);
      }
      this.inPipes = period.pipes.map(({ linepack }) => linepack);
      this.inStores = period.stores.map(({ level }) => level);
    }
    if (!delivered || this.looksAhead) return;
    if (notes.some((note) => note.startsWith(SHORT_OF_END_CONDITION))) this.excusedDays.push(day);
    else this.checkEndConditions(periods[periods.length - 1]);
  }

  /** What was not checked. */
  notes(): string[] {
    if (!this.holdsGas) return [];
    if (this.looksAhead) {
      return ["The end conditions of pipes and gas stores were not checked: they fall in the look-ahead."];
    }
    return this.excusedDays.map(
      (day) =>
        `Day ${day} notes that it misses an end condition of a pipe or a gas store, so none was checked.`,
    );
  }

  private checkEndConditions({ pipes, stores, amountFloor }: GasPeriod): void {
    for (const [i, { part, linepack, audit }] of pipes.entries()) {
      if (!part.linepack) continue;
      const least = part.finalLinepack ?? this.inPipesAtFirst[i];
      audit.atLeast("end-condition", "The linepack at the end", linepack, least, amountFloor);
    }
    for (const { part, level, audit } of stores) {
      audit.atLeast("end-condition", "The level at the end", level, part.final, amountFloor);
    }
  }
}
