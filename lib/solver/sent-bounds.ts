type Send = (which: { kind: "set"; indices: Int32Array }, lower: Float64Array, upper: Float64Array) => void;

/** The bounds that HiGHS was last given for a model's rows or columns. Most solves change only a few of them. */
export class SentBounds {
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];

  send({ lower, upper }: { lower: number[]; upper: number[] }, send: Send): void {
    const changed: number[] = [];
    for (let index = 0; index < lower.length; index++) {
      if (lower[index] === this.lower[index] && upper[index] === this.upper[index]) continue;
      this.lower[index] = lower[index];
      this.upper[index] = upper[index];
      changed.push(index);
    }
    if (changed.length === 0) return;
    const pick = (all: number[]) => new Float64Array(changed.map((index) => all[index]));
    send({ kind: "set", indices: new Int32Array(changed) }, pick(lower), pick(upper));
  }
}
