import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { MAX_COLUMNS, MAX_ROWS, MAX_TABLE_BYTES } from "../../lib/tables/sheet.js";
import { problemsOf, sixBusWith } from "./support.js";

const bomb = range(12).map((n) => `a${n}: &a${n} [${Array(9).fill(n === 0 ? "x" : `*a${n - 1}`)}]\n`);
const indented = range(200).map((depth) => `${" ".repeat(depth)}a:\n`);

test.each([
  ["rows", "power/buses.csv", `id\n${"x\n".repeat(MAX_ROWS + 1)}`, "200000 rows"],
  ["columns", "power/buses.csv", `id${",".repeat(MAX_COLUMNS)}\n`, "10000 columns"],
  ["cells", "power/profiles.csv", `period${",x".repeat(5000)}\n${"1\n".repeat(5000)}`, "5000000 cells"],
  ["an id's length", "power/loads.csv", `id,bus,demand,profile\n${"x".repeat(201)},3,1,\n`, "200 characters"],
  ["a number's size", "power/loads.csv", "id,bus,demand,profile\nD,3,1e999,\n", "too large"],
  ["a settings file's size", "gas/settings.yaml", "#".repeat(2 ** 20 + 1), "limit of 1 MiB"],
  ["aliases", "gas/settings.yaml", bomb.join(""), "expands to more than"],
  ["an alias to itself", "gas/settings.yaml", "a: &a [*a]\n", "no anchor before it"],
  ["brackets", "contract.yaml", "[".repeat(500_000), "nested more than"],
  ["colons", "contract.yaml", "a: ".repeat(200_000), "nested more than"],
  ["dashes", "contract.yaml", "- ".repeat(200_000), "nested more than"],
  ["indentation", "contract.yaml", indented.join(""), "nested more than"],
])("the limit on %s holds", (_, path, content, message) => {
  expect(problemsOf(sixBusWith({ [path]: content }))).toEqual([expect.stringContaining(message)]);
});

test("an oversized table is refused", () => {
  const folder = sixBusWith({});
  truncateSync(join(folder, "gas/nodes.csv"), MAX_TABLE_BYTES + 1);
  expect(problemsOf(folder)).toEqual([expect.stringContaining("limit of 32 MiB")]);
});
