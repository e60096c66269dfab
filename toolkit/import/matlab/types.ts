export type Value = number | string;

/** One assignment. A scalar is a matrix of one value. */
export interface Field {
  line: number;
  rows: { line: number; values: Value[] }[];
  /** The comment just above it, which may name its columns. */
  comment: string;
  /** A plain variable that served the file's own arithmetic, so it is no data that a reader left out. */
  working?: boolean;
}

export interface Script {
  file: string;
  /** What the file's function returns, if that is one variable. */
  output?: string;
  /** By full name, such as `mpc.bus`. As in MATLAB, the last assignment holds. */
  fields: Map<string, Field>;
  /** The variables that are 0, and so switch an `if` block off. */
  switchedOff?: Set<string>;
}
