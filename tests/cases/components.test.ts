import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { component, readComponents } from "../../lib/case/component.js";
import { carriedAfter, resultTables } from "../../lib/case/component-results.js";
import { readHalf } from "../../lib/case/half.js";
import { packageRoot } from "../../lib/package.js";
import { column, ID, nonNegative, orElse } from "../../lib/tables/fields.js";
import { POWER_HALF } from "../../services/eno/case/read.js";
import { powerDayOf, powerStateAfter } from "../../services/eno/server/day.js";
import { gasDayOf, gasStateAfter } from "../../services/gno/server/day.js";
import { scratch } from "../support/folders.js";

/** A tank gains 1 a period. One of size 0 has no level. */
const tanks = component({
  table: "tanks",
  optional: true,
  columns: { id: ID, size: column(orElse(nonNegative, 5), "What it holds.") },
  read: (table) => table.rows.map(({ values }) => ({ ...values })),
  results: {
    columns: ["size"],
    optionalColumns: ["level"],
    carries: "level",
    cells: (half, index, t) => {
      const { size } = half.tanks[index];
      return { size, level: size > 0 ? t + 1 : undefined };
    },
  },
});

function readTanks(text?) {
  const folder = scratch();
  cpSync(join(packageRoot, "cases/six-bus"), folder, { recursive: true });
  if (text) writeFileSync(join(folder, "power/tanks.csv"), text);
  const tables = [...POWER_HALF.tables, "tanks"];
  return readHalf({ ...POWER_HALF, tables, build: (half) => readComponents({ tanks }, half) }, folder);
}

const tablesOf = (half) => resultTables("power", { tanks }, half, [0, 1], () => half);

test("a declaration gives the reader, the result table and what is carried", () => {
  const half = readTanks("id,size\nb,0\n__proto__,\n");
  expect(half.tanks).toEqual([
    { id: "__proto__", size: 5 },
    { id: "b", size: 0 },
  ]);
  const tables = tablesOf(half);
  expect(tables["power/tanks"].slice(2)).toEqual([
    { period: 2, id: "__proto__", size: 5, level: 2 },
    { period: 2, id: "b", size: 0 },
  ]);
  expect(carriedAfter("power", { tanks }, tables)).toEqual({ tanks: [["__proto__", 2]] });
  expect(() => readTanks("id,size\na,-1\n")).toThrow(/tanks\.csv.*size.*-1 is not allowed/s);
});

test.each([undefined, "id,size\n"])("an optional component with the table %j leaves no trace", (text) => {
  const half = readTanks(text);
  expect(half).toStrictEqual({});
  expect(tablesOf(half)).toStrictEqual({});
  expect(carriedAfter("power", { tanks }, {})).toBeUndefined();
});

test("what is carried survives a store, and with none a state has its released form", () => {
  const stored = (state) => JSON.parse(JSON.stringify(state));
  const [states, ranks, carried] = [[{ hours: 3, output: 9 }], [0.5], { tanks: [["a", 2]] }];
  expect(powerDayOf({ state: stored(powerStateAfter({ states, carried })) })).toEqual({ states, carried });
  expect(gasDayOf({ state: stored(gasStateAfter({ ranks }, { carried })) })).toEqual({ ranks, carried });
  expect(stored(powerStateAfter({ states }))).toEqual(states);
  expect(stored(gasStateAfter({ ranks }, {}))).toEqual({ ranks });
});
