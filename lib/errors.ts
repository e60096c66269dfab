import { quote } from "./tables/names.js";

/** One fault in a user's file, with as much of its place as is known. */
export interface Problem {
  file: string;
  /** In a workbook, the sheet's name, and a cell such as `C5`. */
  sheet?: string;
  cell?: string;
  /** The line of the file, from 1, as an editor or a spreadsheet numbers it. */
  row?: number;
  /** A table's column, or the path of a key. */
  column?: string;
  cause: string;
  fix: string;
}

export function describeProblem({ file, sheet, cell, row, column, cause, fix }: Problem): string {
  const place = [
    describeSheet(file, sheet),
    cell ? `cell ${cell}` : row !== undefined && `row ${row}`,
    column !== undefined && `column ${column}`,
  ];
  return `${place.filter(Boolean).join(", ")}: ${cause} ${fix}`;
}

export function describeSheet(file: string, sheet: string | undefined): string {
  return sheet === undefined ? file : `${file}, sheet ${quote(sheet)}`;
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

/** The solver found neither a point nor a proof that there is none, in any way that was tried. */
export class NoAnswer extends SolveError {
  /** `ending` is the solver's word for how it stopped. */
  constructor(readonly ending: string) {
    super(`The solver stopped with no usable answer (${ending}).`);
  }
}

/** For work that only improves on an answer: it is `undefined` where the solver fails. */
export function unlessNoAnswer<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NoAnswer) return undefined;
    throw error;
  }
}

/** Turns the solver's failure into a message that says where it happened and what to try. */
export function explainingNoAnswer<T>(place: string, advice: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NoAnswer)) throw error;
    throw new SolveError(
      `${place}: the solver met numerical trouble (${error.ending}) in every way that was tried. ${advice}`,
    );
  }
}

export function refuse(at: Omit<Problem, "cause" | "fix">, cause: string, fix: string): never {
  throw new InputError([{ ...at, cause, fix }]);
}
