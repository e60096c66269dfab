import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";

/**
 * Replaces `entries` of `out` with those of `staging`, and puts everything back if a move fails. The first
 * entry is the first to go and the last to arrive, so a folder that has it is always whole.
 */
export function swapIn(staging: string, out: string, entries: string[]): void {
  const moves = [
    ...entries.map((entry) => [join(out, entry), join(staging, `old-${entry}`)]),
    ...entries.toReversed().map((entry) => [join(staging, entry), join(out, entry)]),
  ].filter(([from]) => existsSync(from));
  for (const [index, [from, to]] of moves.entries()) {
    try {
      renameSync(from, to);
    } catch (error) {
      for (const [back, moved] of moves.slice(0, index).reverse()) renameSync(moved, back);
      throw error;
    }
  }
}
