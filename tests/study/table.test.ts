import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase, study } from "../../toolkit/library.js";
import { readScenarioFile } from "../../toolkit/scenarios/table.js";
import { scratch } from "../support/folders.js";
import { tableFile } from "./support.js";

test("a table from a German spreadsheet is read", () => {
  const text =
    "\ufeffWinter 2026\n\nScenario;Gas variant;Demand_Response;gas.wells.S1.max;gap;Notes\nKälte;congested;yes;4.500,5;0,01;x\nmild;;;;;\n";
  const { inputs, rows } = readScenarioFile(tableFile(Buffer.from(text, "utf16le")));
  expect(inputs).toEqual(["gasVariant", "demandResponse", "gas.wells.S1.max", "gap"]);
  expect(rows.map(({ name, settings, changes }) => [name, settings, changes])).toEqual([
    ["Kälte", { gasVariant: "congested", demandResponse: true, gap: 0.01 }, [["gas.wells.S1.max", "4500.5"]]],
    ["mild", {}, []],
  ]);
});

const sixBus = loadCase("six-bus");

test.each([
  ["name,method\na,co", /row 1: The table has no header/],
  ["scenario,method", /has no scenarios/],
  ["scenario,metod\na,co", /row 1, column metod: .* Did you mean "method"/],
  ["scenario,method,Method\na,co,co", /column Method: The column appears twice/],
  ["scenario,method\na,co\n,do\nc,fast", /row 3, column scenario: .*\n.*row 4, column method: "fast"/],
  ["scenario,days\na,0", /row 2, column days: "0" is not allowed/],
  ["scenario,days\na,1\na,2", /row 3, column scenario: Row 2 already/],
  ["scenario,gasVariant\na,\nb,congsted", /row 3, column gasVariant: .* Did you mean "congested"/],
  ["scenario,gas.wells.S1.max\na,4000\nb,3000\nTotal,7000", /row 4: This row holds the totals/],
  ["scenario,rounds\na,5", /--rounds needs --method shared/],
  ["scenario\tgas.wells.S1.max\na\t4,500", /row 2, column gas.wells.S1.max: .* may mean 4.5 or 4500/],
  [
    "scenario,gas.wells.S1.max\na,4000\nb,lots\nc,10",
    /row 3, column gas.wells.S1.max: "lots".*\n.*row 4, column gas.wells.S1.max/,
  ],
  [`scenario\n${"a\n".repeat(100_001)}`, /at most 100,000/],
])("bad table %# is refused before anything is run or written", async (text, message) => {
  const out = join(scratch(), "out");
  const error = await study(sixBus, tableFile(text), {}, { out }).catch((refusal) => refusal);
  expect([error.name, error.message, existsSync(out)]).toEqual([
    "InputError",
    expect.stringMatching(message),
    false,
  ]);
});

test.each([
  "redis://:hunter2@127.0.0.1",
  "redis://127.0.0.1?password=hunter2",
  "redis://me:hunter2/x@127.0.0.1",
  "hunter2",
])("the queue %s is refused, and is not repeated", async (url) => {
  const error = await study(sixBus, [{ scenario: "a" }], {}, { queue: { url } }).catch((refusal) => refusal);
  expect([error.name, error.message]).toEqual(["InputError", expect.stringMatching(/^(?!.*hunter2).*queue/)]);
});
