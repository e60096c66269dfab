import type { CouplingUnit } from "../case/types.js";
import { type Attempt, closeness, marksOf } from "./marks.js";
import type { Finding, Marks } from "./types.js";

/** Rates the guesses about all units together, and about each. `attempts` sets one unit's guesses beside the truth. */
export function unitFinding<Guesses>(
  guesses: [Guesses, Guesses],
  units: CouplingUnit[],
  attempts: (guessed: Guesses, unit: number) => Attempt[],
): Marks & Pick<Finding, "items"> {
  return {
    ...marksOf(guesses, (guessed) => closeness(units.flatMap((_, unit) => attempts(guessed, unit)))),
    items: units.map(({ id }, unit) => {
      const [first, ...others] = attempts(guesses[0], unit);
      return {
        id,
        ...(first && others.length === 0 && { guess: first.guess, truth: first.truth }),
        ...marksOf(guesses, (guessed) => closeness(attempts(guessed, unit))),
      };
    }),
  };
}
