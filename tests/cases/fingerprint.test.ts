import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { contractDigest, readContractFile } from "../../lib/case/contract.js";
import { fingerprint } from "../../lib/operator/fingerprint.js";
import { packageRoot } from "../../lib/package.js";
import { Problems } from "../../lib/tables/problems.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { checkSameContract } from "../../toolkit/case/contracts.js";
import { scratch } from "../support/folders.js";

/** A case with every table and field of format 1. The digests below are those of commit 5386dea. */
const EVERY_FIELD = join(packageRoot, "tests/fixtures/released/every-field");
const [gas, power] = [readGasCase(EVERY_FIELD), readPowerCase(EVERY_FIELD)];

/** A copy with each object's entries rewritten. */
function rewritten(value, change) {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map((item) => rewritten(item, change));
  return Object.fromEntries(
    change(Object.entries(value).map(([key, each]) => [key, rewritten(each, change)])),
  );
}
const reversed = (value) => rewritten(value, (entries) => entries.reverse());
const grown = (value) =>
  rewritten(value, (entries) => [
    ["stores", []],
    ...entries,
    ["newProfile", undefined],
    ["final", undefined],
  ]);

describe.each([
  ["gas", gas, "ce11cf9bfb1e1dbe5145656e7d6d91744b3d774a5ecb130c82528e7a4423c2d1"],
  ["power", power, "b136e1679085b237b82397d8767457a5879df6c176211ce0ca25ae3801a199c1"],
])("the %s half's fingerprint", (_, half, released) => {
  const withLoad = (fields) => ({ ...half, loads: [{ ...half.loads[0], ...fields }] });

  it("is the released one, in any order of keys and with new fields that are not used", () => {
    for (const each of [half, reversed(half), grown(half)]) expect(fingerprint(each, 2)).toBe(released);
  });

  it("changes with each new field that is used, in any order of keys", () => {
    const changed = [
      ...[{ band: 0 }, { band: 1 }, { band: false }, { other: 1 }, { band: 1, other: 1 }].map(withLoad),
      ...[1, 2].map((level) => ({ ...half, stores: [{ id: "s", level }] })),
      ...[1, 2].map((level) => ({ ...half, levels: new Map([["s", level]]) })),
    ];
    expect(new Set([released, ...changed.map((each) => fingerprint(each, 2))]).size).toBe(changed.length + 1);
    for (const each of changed.slice(0, -2))
      expect(fingerprint(reversed(each), 2)).toBe(fingerprint(each, 2));
  });

  it("counts a new profile only as far as the run goes", () => {
    const [one, other] = [3, 4].map((last) => withLoad({ newProfile: [1, 2, 3, last] }));
    expect(fingerprint(one, 1)).toBe(fingerprint(other, 1));
    expect(fingerprint(one, 2)).not.toBe(fingerprint(other, 2));
  });
});

describe("the contract's digest", () => {
  const { contract } = gas;
  const released = "0ce5c1822fb3929398df7b8cb8bf36d0e0d3d2cea1f8b6c99e5ea5ceaf102a7f";

  it("is the released one, in any order of keys and with new terms that are not stated", () => {
    for (const each of [contract, reversed(contract), grown(contract)])
      expect(contractDigest(each)).toBe(released);
  });

  it("changes with each new term that is stated, but not with the order of a new list", () => {
    const list = [
      { id: "a", most: 1 },
      { id: "b", most: 2 },
    ];
    const changed = [
      ...[{ zone: "UTC" }, { zone: "CET" }, { list }, { list: list.slice(1) }],
      ...[0, 1].map((fee) => ({ units: [{ ...contract.units[0], fee }] })),
    ].map((terms) => contractDigest({ ...contract, ...terms }));
    expect(new Set([released, ...changed]).size).toBe(changed.length + 1);
    expect(contractDigest({ ...contract, list: reversed(list).reverse() })).toBe(changed[2]);
  });
});

it("two copies of a contract are compared on every term that their reader knows", () => {
  const problems = new Problems();
  const file = join(scratch(), "contract.yaml");
  writeFileSync(file, "{ format: 1, name: a, periodsPerDay: 2, gasUnit: t }");
  const copy = (zone) => {
    const read = readContractFile(file, problems);
    return { ...read, keys: { ...read.keys, zone: read.keys.name }, contract: { ...read.contract, zone } };
  };
  checkSameContract(copy("UTC"), copy("UTC"));
  problems.throwIfAny();
  checkSameContract(copy("UTC"), copy(undefined));
  expect(() => problems.throwIfAny()).toThrow('"UTC" here, but nothing in');
});
