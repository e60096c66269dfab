import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contractDigest, readContractFile } from "../../lib/case/contract.js";
import { compareIds } from "../../lib/tables/names.js";
import { Problems } from "../../lib/tables/problems.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { describeShared, SHARED, SIX_BUS } from "../support/folders.js";
import { original, parsed, problemsOf, sixBusWith } from "./support.js";

test("six-bus reads as written", () => {
  const [gas, power] = [readGasCase(SIX_BUS), readPowerCase(SIX_BUS)];
  expect(gas.pipes[0]).toEqual({ id: "1", from: "2", to: "1", weymouth: 50.6, maxFlow: Infinity });
  expect(gas.wells[1]).toEqual({ id: "S2", node: "6", minOutput: 1500, maxOutput: 6000, cost: 2.6 });
  expect(gas.loads[0].profile[18]).toBe(0.93);
  expect(power.units[1]).toMatchObject({
    curve: { kind: "quadratic", a: 129.97, b: 32.63, c: 0.001 },
    minUp: 2,
    minDown: 3,
    startupLimit: 10,
    startupCosts: [{ hoursOff: 0, cost: 200 }],
    initial: { hours: -3, output: 0 },
  });
  expect(power.demandResponse?.crossElasticity[0].slice(6, 14)).toEqual([0, ...Array(6).fill(0.001), 0.0012]);
});

test("each operator reads its case without the other's half", () => {
  const [gasOnly, powerOnly] = [sixBusWith({}), sixBusWith({})];
  rmSync(join(gasOnly, "power"), { recursive: true });
  rmSync(join(powerOnly, "gas"), { recursive: true });
  expect(readGasCase(gasOnly)).toEqual(readGasCase(SIX_BUS));
  expect(readPowerCase(powerOnly)).toEqual(readPowerCase(SIX_BUS));
  expect(problemsOf(powerOnly, readGasCase)).toEqual([expect.stringContaining("has no gas half")]);
});

test("a variant's own row wins over its wildcard, and aliases and merges work", () => {
  const variants = `  a: &a\n    pipes:\n      2: { flow_max: 7 }\n      "*": { flow_max: 9 }\n  b:\n    <<: *a\n    profiles: { 1: { homes: 2 } }\n`;
  const gas = readGasCase(sixBusWith({ "gas/settings.yaml": original("gas/settings.yaml") + variants }), "b");
  expect(gas.pipes.map(({ maxFlow }) => maxFlow)).toEqual([9, 7, 9, 9, 9]);
  expect(gas.loads[0].profile.slice(0, 2)).toEqual([2, 0.62]);
});

test("the optional tables and columns are read", () => {
  const folder = sixBusWith({
    "gas/valves.csv": "id,from,to,flow_max\nV,1,3,40\n",
    "gas/compressors.csv": "id,from,to,ratio_min,ratio_max,fuel_fraction,reverse\nC,4,5,1,1.5,0.01,bypass\n",
    "gas/regulators.csv": "id,from,to,ratio_min,ratio_max\nR,6,4,,\n",
    "power/units.csv": ["300,36,0.02,30,30,3,3,400,6,60", ",,,30,30,3,3,,6,"],
    "power/curves.csv": "unit,output,value\nG4,70,3000\nG4,20,1000\n",
    "power/startup_costs.csv": "unit,hours_off,cost\nG4,8,500\nG4,1,100\n",
    "power/reserves.csv": "id,requirement,profile\nspin,20,\n",
  });
  const { gas, power } = parsed(folder);
  expect(gas?.valves).toEqual([{ id: "V", from: "1", to: "3", maxFlow: 40 }]);
  expect(gas?.compressors[0]).toMatchObject({ maxRatio: 1.5, maxFlow: Infinity, reverse: "bypass" });
  expect(gas?.regulators[0]).toMatchObject({ minRatio: 0, maxRatio: 1, reverse: "none" });
  expect(power?.reserves).toEqual([{ id: "spin", requirement: 20, profile: [1] }]);
  expect(power?.units[3].initial).toEqual({ hours: 6 });
  expect(power?.units[3]).toMatchObject({
    curve: {
      kind: "piecewise",
      points: [
        { output: 20, value: 1000 },
        { output: 70, value: 3000 },
      ],
    },
    startupCosts: [
      { hoursOff: 1, cost: 100 },
      { hoursOff: 8, cost: 500 },
    ],
  });
});

test.each(["007", "1.10", "null1", "no", "__proto__", "constructor"])("the id %s stays as it is", (id) => {
  const rename = [/G3|wind/g, id] as [RegExp, string];
  const files = [
    "contract.yaml",
    "gas/offtakes.csv",
    "power/units.csv",
    "power/profiles.csv",
    "power/renewables.csv",
  ];
  const { gas, power } = parsed(sixBusWith(Object.fromEntries(files.map((file) => [file, rename]))));
  expect(gas?.offtakes.map((offtake) => offtake.id)).toEqual(gas?.contract.units.map((unit) => unit.id));
  expect(gas?.offtakes.find((offtake) => offtake.id === id)?.node).toBe("3");
  expect(power?.renewables[0].profile[0]).toBe(0.44);
});

test("ids sort by the value of their digits, then by code point", () => {
  expect(["G10", "ä", "G2", "10", "g1", "9", "G02"].sort(compareIds)).toEqual([
    "9",
    "10",
    "G02",
    "G2",
    "G10",
    "g1",
    "ä",
  ]);
});

test("the digest follows the contract's terms, not its layout", () => {
  const digest = (text: string) => {
    const file = join(sixBusWith({ "contract.yaml": text }), "contract.yaml");
    const problems = new Problems();
    const { contract } = readContractFile(file, problems);
    problems.throwIfAny();
    return contractDigest(contract);
  };
  const text = original("contract.yaml");
  const reordered = text.replace(/(.*G1.*\n)([\s\S]*)/, "$2# moved\n$1").replaceAll("3.5", "3.50");
  expect(digest(text)).toMatch(/^[0-9a-f]{64}$/);
  expect(digest(reordered)).toBe(digest(text));
  const changed = ["six-bus", "24", "kcf", "G2", "494", "3.5"].map((term) =>
    digest(text.replace(term, `1${term}`)),
  );
  expect(new Set([digest(text), ...changed]).size).toBe(7);
});

describeShared("rts24-gaslib40", () => {
  test("is sound with every variant", () => {
    expect(parsed(join(SHARED, "cases/rts24-gaslib40")).power?.buses).toHaveLength(24);
  });
});
