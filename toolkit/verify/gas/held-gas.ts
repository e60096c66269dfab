import { SHORT_OF_END_CONDITION } from "../../../lib/run/notes.js";
import type { DaySummary } from "../../../lib/run/result.js";
import type { GasCase } from "../../../services/gno/case/types.js";
import { byId, levelsAfterChange } from "../carry.js";
import { checkLinepack, linepackBeforeDayOne } from "./linepack.js";
import type { GasPeriod } from "./period.js";
import { checkStores } from "./storage.js";

/** Follows the gas in pipes and stores through a run. Each level is checked against the stated one before it. */
export class HeldGas {
  /** NaN for a pipe on its first day. */
  private inPipes: number[];
  private inPipesAtFirst: number[] = [];
  private inStores: number[];
  private holdsGas: boolean;
  private readonly excusedDays: number[] = [];

  /** With `looksAhead`, a horizon ends after its day, in periods that the result does not have. */
  constructor(
    private gas: GasCase,
    private readonly looksAhead: boolean,
  ) {
    this.inStores = (gas.storage ?? []).map(({ initial }) => initial);
    this.inPipes = gas.pipes.map(() => NaN);
    this.holdsGas = holdsGas(gas);
  }

  /** From now on the network is this one. A pipe that is new has no level from before day 1 to return to. */
  changeTo(gas: GasCase): void {
    const { pipes, storage } = this.gas;
    this.inPipes = byId(
      this.inPipes,
      pipes,
      gas.pipes,
      () => NaN,
      (held, old) => (old.linepack ? held : NaN),
    );
    this.inPipesAtFirst = byId(this.inPipesAtFirst, pipes, gas.pipes, () => 0);
    this.inStores = levelsAfterChange(this.inStores, storage, gas.storage);
    this.holdsGas ||= holdsGas(gas);
    this.gas = gas;
  }

  checkDay(periods: GasPeriod[], { day, status, notes }: DaySummary): void {
    const delivered = status !== "gas-infeasible";
    if (this.inPipes.some(Number.isNaN)) {
      const atFirst = linepackBeforeDayOne(periods, this.gas, this.looksAhead, delivered);
      this.inPipes = this.inPipes.map((held, i) => (Number.isNaN(held) ? atFirst[i] : held));
    }
    if (day === 1) this.inPipesAtFirst = this.inPipes;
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
      const least = part.finalLinepack ?? part.initialLinepack ?? this.inPipesAtFirst[i];
      audit.atLeast("end-condition", "The linepack at the end", linepack, least, amountFloor);
    }
    for (const { part, level, audit } of stores) {
      audit.atLeast("end-condition", "The level at the end", level, part.final, amountFloor);
    }
  }
}

function holdsGas({ storage = [], pipes }: GasCase): boolean {
  return storage.length > 0 || pipes.some(({ linepack }) => linepack);
}
