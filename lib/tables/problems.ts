import { describeProblem, InputError, type Problem } from "../errors.js";
import { compareIds } from "./names.js";

const MAX_PROBLEMS_PER_FILE = 100;

export type Place = Pick<Problem, "file" | "sheet" | "cell" | "row" | "column">;
export type Fix = string | (() => string);

/** Gathers faults, each once, so that a user sees them all together. */
export class Problems {
  readonly #byFile = new Map<string, Map<string, Problem>>();
  readonly #locators = new Map<string, (place: Place) => Place>();

  /** Has `locate` complete each place whose file is `name`: a table in a workbook goes by such a name. */
  locateWith(name: string, locate: (place: Place) => Place): void {
    this.#locators.set(name, locate);
  }

  #locate(place: Place): Place {
    return this.#locators.get(place.file)?.(place) ?? place;
  }

  /** A fix that takes work to find may be a function, which is not called for a fault that goes unlisted. */
  add(at: Place, cause: string, fix: Fix): void {
    const place = this.#locate(at);
    const listed = this.#byFile.get(place.file) ?? new Map<string, Problem>();
    this.#byFile.set(place.file, listed);
    if (this.isFull(place.file)) return;
    const problem = { ...place, cause, fix: typeof fix === "string" ? fix : fix() };
    listed.set(describeProblem(problem), problem);
  }

  /** Further faults in `file` would not be listed. */
  isFull(file: string): boolean {
    return (this.#byFile.get(this.#locate({ file }).file)?.size ?? 0) > MAX_PROBLEMS_PER_FILE;
  }

  /** Runs `read`, and keeps the problems that it throws. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError) || error.problems.length === 0) throw error;
      for (const { cause, fix, ...place } of error.problems) this.add(place, cause, fix);
      return undefined;
    }
  }

  /** Throws every problem, by file and row, if there is any. */
  throwIfAny(): void {
    const all = [...this.#byFile].flatMap(([file, listed]): Problem[] => {
      const shown = [...listed.values()]
        .slice(0, MAX_PROBLEMS_PER_FILE)
        .sort((a, b) => compareIds(a.sheet ?? "", b.sheet ?? "") || (a.row ?? 0) - (b.row ?? 0));
      const more = { file, cause: "The file has more problems.", fix: "Mend those above, and check again." };
      return this.isFull(file) ? [...shown, more] : shown;
    });
    if (all.length > 0) throw new InputError(all);
  }
}
