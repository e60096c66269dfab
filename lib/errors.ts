/** One fault in a user's file, with as much of its place as is known. */
export interface Problem {
  file: string;
  /** The line of the file, from 1, as an editor or a spreadsheet numbers it. */
  row?: number;
  /** A table's column, or the path of a key. */
  column?: string;
  cause: string;
  fix: string;
}

export function describeProblem({ file, row, column, cause, fix }: Problem): string {
  const place = [file, row !== undefined && `row ${row}`, column !== undefined && `column ${column}`];
  return `${place.filter(Boolean).join(", ")}: ${cause} ${fix}`;
}

/** Bad input or usage: exit code 2. Its text may hold private data, so it never leaves an operator. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: Problem[];

  constructor(fault: string | Problem[]) {
    super(typeof fault === "string" ? fault : fault.map(describeProblem).join("\n"));
    this.problems = typeof fault === "string" ? [] : fault;
  }
}

/** A model has no usable answer: exit code 1. Its text may hold private data too. */
export class SolveError extends Error {
  override readonly name = "SolveError";
}

export function refuse(at: Omit<Problem, "cause" | "fix">, cause: string, fix: string): never {
  throw new InputError([{ ...at, cause, fix }]);
}
