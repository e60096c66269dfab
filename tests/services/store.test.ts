import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fingerprint } from "../../lib/operator/fingerprint.js";
import { Store, storeFile } from "../../lib/store/store.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { SIX_BUS, scratch } from "../support/folders.js";

const FIRST = "CREATE TABLE notes (text TEXT)";
const SECOND = "ALTER TABLE notes ADD COLUMN kind TEXT DEFAULT 'old'";

function firstVersion() {
  const folder = scratch();
  const store = new Store(folder, "test", [FIRST]);
  store.run("INSERT INTO notes VALUES (?)", "'); DROP TABLE notes; --");
  store.close();
  return folder;
}

test("an old store is migrated with its rows, and a newer one is refused", () => {
  const folder = firstVersion();
  const store = new Store(folder, "test", [FIRST, SECOND]);
  expect(store.all("SELECT * FROM notes")).toEqual([{ text: "'); DROP TABLE notes; --", kind: "old" }]);
  store.close();
  expect(() => new Store(folder, "test", [FIRST])).toThrow(/version 2, and this release knows 1/);
});

test("a migration that fails leaves the store as it was", () => {
  const folder = firstVersion();
  expect(() => new Store(folder, "test", [FIRST, "DELETE FROM notes; NOT SQL"])).toThrow();
  expect(new Store(folder, "test", [FIRST]).all("SELECT * FROM notes")).toHaveLength(1);
});

test("a file that is no store is named", () => {
  const folder = scratch();
  writeFileSync(storeFile(folder, "test"), "x".repeat(4096));
  expect(() => new Store(folder, "test", [FIRST])).toThrow(/test\.sqlite: It cannot be opened/);
});

test("the fingerprints that stores hold still match their cases, so stored runs can be resumed", () => {
  expect([fingerprint(readGasCase(SIX_BUS), 2), fingerprint(readPowerCase(SIX_BUS), 2)]).toEqual([
    "9588e8f9e4e38450fb83059522d3f1748ce117be1a84f6122ba23ede8a765a59",
    "4d8fa99580edaa652f229afd8bd31bb9ed689d4a99c3435e1d3bf541db3db727",
  ]);
});
