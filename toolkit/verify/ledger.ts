/** What enters each node or bus, less what leaves it. */
export class Ledger {
  private readonly balances = new Map<string, number>();

  add(place: string, amount: number): void {
    this.balances.set(place, this.balance(place) + amount);
  }

  move({ from, to }: { from: string; to: string }, flow: number): void {
    this.add(from, -flow);
    this.add(to, flow);
  }

  balance(place: string): number {
    return this.balances.get(place) ?? 0;
  }
}
