import { renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { suggest } from "../../lib/tables/names.js";
import { checkCase } from "../../toolkit/case/check.js";
import { SIX_BUS } from "../support/folders.js";
import { type Edit, original, problemsOf, sixBusWith } from "./support.js";

const contract = original("contract.yaml");
const piecewise: Edit = ["300,36,0.02", ",,"];

/** A fault, the edits that make it, and the start of each problem that it must give, with no others. */
const FAULTS: [string, Record<string, Edit>, ...string[]][] = [
  ["a dangling id", { "gas/pipes.csv": ["3,5,2", "3,5,9"] }, 'gas/pipes.csv:4:to nodes.csv has no id "9"'],
  [
    "a duplicate id",
    { "power/loads.csv": ["D5", "D3"] },
    'power/loads.csv:4:id The id "D3" is already used in row 2',
  ],
  [
    "a minimum above a maximum",
    { "gas/wells.csv": ["2000", "7000"] },
    "gas/wells.csv:2:min min (7000) is above max",
  ],
  ["a missing column", { "gas/wells.csv": [/,[^,]*$/gm, ""] }, "gas/wells.csv:1:cost The column is missing"],
  [
    "no number",
    { "power/lines.csv": ["0.258", "0x10"] },
    'power/lines.csv:4:reactance "0x10" is not a number',
  ],
  ["a negative limit", { "power/lines.csv": ["200", "-200"] }, "power/lines.csv:2:limit -200 is not allowed"],
  ["a loop", { "power/lines.csv": ["1,1,2", "1,2,2"] }, "power/lines.csv:2:to Both ends"],
  [
    "a short row",
    { "gas/wells.csv": ["2000,", ""] },
    "gas/wells.csv:2:cost The row ends",
    "gas/wells.csv:2:min",
  ],
  [
    "a bare decimal comma",
    { "gas/wells.csv": ["3.2", "3,2"] },
    'gas/wells.csv:2:6 "2" stands under no column',
  ],
  ["an open quote", { "gas/wells.csv": ["S2", '"S2'] }, "gas/wells.csv:3: A quotation mark"],
  ["an empty file", { "power/loads.csv": "" }, "power/loads.csv:: The file is empty"],
  [
    "a mistyped column",
    { "gas/pipes.csv": ["flow_max", "max_flow"] },
    'gas/pipes.csv:1:max_flow The table has no such column. Did you mean "flow_max"?',
  ],
  [
    "a mistyped key",
    { "power/settings.yaml": ["sheddingCost", "shedingCost"] },
    'power/settings.yaml:2:shedingCost There is no such key. Did you mean "sheddingCost"?',
  ],
  [
    "a repeated key",
    { "contract.yaml": `${contract}name: other\n` },
    "contract.yaml:9:name The key appears twice",
  ],
  [
    "a decimal comma in braces",
    { "contract.yaml": ["3.5", "3,5"] },
    "contract.yaml:6:units[1].5 There is no such key. If this follows a decimal comma",
  ],
  [
    "a mistyped profile",
    { "gas/loads.csv": ["homes", "home"] },
    'gas/loads.csv:2:profile profiles.csv has no profile "home". Did you mean "homes"?',
  ],
  [
    "a gap in the periods",
    { "gas/profiles.csv": ["7,0.68\n", ""] },
    "gas/profiles.csv:8:period Period 7 is missing",
  ],
  [
    "part of a day",
    { "gas/profiles.csv": ["24,0.65\n", ""] },
    "gas/profiles.csv:24:period The profiles end at period 23",
  ],
  [
    "a negative forecast",
    { "power/profiles.csv": ["0.44", "-0.44"] },
    "power/profiles.csv:2:wind The multiplier -0.44",
  ],
  [
    "output while off",
    { "power/units.csv": ["-3,0", "-3,20"] },
    "power/units.csv:3:initial_output The unit starts off",
  ],
  ["neither on nor off", { "power/units.csv": ["-3,0", "0,0"] }, "power/units.csv:3:initial_hours"],
  ["no curve", { "power/units.csv": piecewise }, 'power/units.csv:5:b The unit "G4" has no curve'],
  ["two curves", { "power/curves.csv": "unit,output,value\nG4,20,1\nG4,70,2\n" }, "power/units.csv:5:a"],
  [
    "a concave curve",
    { "power/units.csv": piecewise, "power/curves.csv": "unit,output,value\nG4,20,10\nG4,40,90\nG4,70,99\n" },
    "power/curves.csv:3:value The curve is not convex",
  ],
  [
    "a cheaper cold start",
    {
      "power/units.csv": [",400,", ",,"],
      "power/startup_costs.csv": "unit,hours_off,cost\nG4,1,9\nG4,5,8\n",
    },
    "power/startup_costs.csv:3:cost",
  ],
  [
    "an hour in no tariff",
    { "power/settings.yaml": [", 7]", "]"] },
    "power/settings.yaml:7:demandResponse.periods No tariff period holds hour 7",
  ],
  [
    "a newer format",
    { "contract.yaml": ["format: 1", "format: 2\nstorage: yes"] },
    "contract.yaml:1:format The case has format 2, and this gridpipe reads format 1. Upgrade",
  ],
  [
    "an offtake outside the contract",
    { "gas/offtakes.csv": ["G3", "G9"] },
    'gas/offtakes.csv:4:id The contract has no unit "G9"',
    'contract.yaml:8:units[3].id The unit "G3" has no row',
  ],
  [
    "a gas unit outside the contract",
    { "power/units.csv": ["other", "gas"] },
    "power/units.csv:5:id The contract has no unit",
  ],
  [
    "a contract unit that burns no gas",
    { "power/units.csv": ["6,gas", "6,other"] },
    "power/units.csv:4:fuel The contract sells gas",
  ],
  [
    "a half's differing contract",
    { "gas/contract.yaml": contract.replace("1765", "1800") },
    "gas/contract.yaml:7:units[2].maxGas The contract differs between the two sides: 1800 here, but 1765",
  ],
  [
    "a minGas that one half lacks",
    { "gas/contract.yaml": contract.replace("maxGas: 1765", "minGas: 9, maxGas: 1765") },
    "gas/contract.yaml:7:units[2].minGas The contract differs between the two sides: 9 here, but nothing",
  ],
  [
    "a minGas above maxGas",
    { "contract.yaml": ["maxGas: 1765", "minGas: 1766, maxGas: 1765"] },
    "contract.yaml:7:units[2].minGas minGas (1766) is above maxGas (1765)",
  ],
  [
    "a variant that crosses limits",
    { "gas/settings.yaml": ["pressure_max: 120", "pressure_max: 90"] },
    "gas/settings.yaml:10:variants.narrow.nodes.1.pressure_max pressure_min (105) is above",
  ],
  [
    "a variant's unknown row",
    { "gas/settings.yaml": ['"4"', '"44"'] },
    'gas/settings.yaml:7:variants.congested.pipes.44 pipes.csv has no row "44"',
  ],
  [
    "a variant's unknown table",
    { "gas/settings.yaml": ["pipes:", "pipe:"] },
    'gas/settings.yaml:5:variants.congested.pipe There is no such table. Did you mean "pipes"?',
  ],
  [
    "a variant's unknown column",
    { "gas/settings.yaml": ["flow_max", "flow_mx"] },
    "gas/settings.yaml:6:variants.congested.pipes.1.flow_mx The table has no such column",
  ],
];

test.each(FAULTS)("%s is reported in its place", (_, edits, ...expected) => {
  const found = problemsOf(sixBusWith(edits));
  expect(found.map((problem, index) => problem.slice(0, expected[index]?.length))).toEqual(expected);
});

test("a half's own copy may stand in for the common contract", () => {
  const folder = sixBusWith({ "gas/contract.yaml": contract, "power/contract.yaml": `# ours\n${contract}` });
  rmSync(join(folder, "contract.yaml"));
  expect(problemsOf(folder)).toEqual([]);
});

test.each(["line.csv", "Lines.CSV", "lines.csv.txt", "lines.xls", "line.xlsx"])(
  "%s is not taken for no lines",
  (name) => {
    const folder = sixBusWith({});
    renameSync(join(folder, "power/lines.csv"), join(folder, "power", name));
    expect(problemsOf(folder)).toEqual([expect.stringContaining('Did you mean "lines.csv"?')]);
  },
);

test.each(["changes.md", "CHANGELOG", "changes.txt", "storage.pdf"])(
  "a note named %s is left alone",
  (name) => {
    expect(problemsOf(sixBusWith({ [`power/${name}`]: "Our notes" }))).toEqual([]);
  },
);

test("a misnamed half and a broken link are not taken for absent", () => {
  const folder = sixBusWith({});
  renameSync(join(folder, "power"), join(folder, "powr"));
  symlinkSync("gone.csv", join(folder, "gas/valves.csv"));
  expect(problemsOf(folder)).toEqual([
    expect.stringContaining("valves.csv:: The file is missing"),
    expect.stringContaining('Did you mean "power"?'),
  ]);
});

test("a run is refused an unknown variant, a missing half and undescribed demand response", () => {
  expect(() => checkCase(SIX_BUS, { gasVariant: "congsted" })).toThrow('Did you mean "congested"?');
  const folder = sixBusWith({ "power/settings.yaml": "format: 1\nsheddingCost: 1000\n" });
  expect(() => checkCase(folder, { demandResponse: true })).toThrow("does not describe demand response");
  rmSync(join(folder, "gas"), { recursive: true });
  expect(() => checkCase(folder)).toThrow("has no gas half");
});

test("a name like no other gets the list of names", () => {
  expect(suggest("zzz", new Set(["north", "south"]).keys())).toBe("Use one of: north, south.");
});

test("a flood of faults is cut short", () => {
  const rows = Array.from({ length: 500 }, (_, index) => `L${index},nowhere,1,\n`);
  const found = problemsOf(sixBusWith({ "power/loads.csv": `id,bus,demand,profile\n${rows.join("")}` }));
  expect(found).toHaveLength(101);
  expect(found[100]).toContain("more problems");
});
