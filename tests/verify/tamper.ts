import { verifyResult } from "../../toolkit/verify/verify.js";
import { workedCase } from "./worked-case.js";
import { workedResult } from "./worked-result.js";

/** A fresh worked case and result, with ways to change them and to see what the verifier then says. */
export function worked() {
  const halves = workedCase();
  const result = workedResult();
  const { gas, power } = halves;
  const row = (table: string, id?: string, day = 1, period = 3) => {
    const found = result.tables[day - 1][table].find((row) => row.id === id && row.period === period);
    if (found === undefined) throw new Error(`${table} has no such row.`);
    return found;
  };
  const parts = [...Object.values(gas), ...Object.values(power)].filter(Array.isArray).flat();
  const verdict = () => verifyResult(result, halves);
  return {
    ...halves,
    ...result,
    halves,
    result,
    row,
    verdict,
    /** Changes a part of the case. `G` is the unit, not its offtake. */
    set: (id: string, values: object) =>
      Object.assign(
        parts.findLast((part) => part.id === id),
        values,
      ),
    /** Changes a row of the result: by default, in period 3 of day 1. */
    edit: (table: string, id: string | undefined, values: object, day?: number, period?: number) =>
      Object.assign(row(table, id, day, period), values),
    /** Each rule that is broken, with the id that breaks it. */
    broken: () =>
      [...new Set(verdict().violations.map(({ rule, id }) => (id ? `${rule} ${id}` : rule)))].sort(),
  };
}

export type Worked = ReturnType<typeof worked>;

/** What is wrong, how to make it so, and every rule that must then be reported. */
export type Fault = [string, (example: Worked) => unknown, string[]];

export function brokenBy(change: Fault[1]): string[] {
  const example = worked();
  change(example);
  return example.broken();
}
