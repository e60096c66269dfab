import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Store, storeFile } from "../../lib/store/store.js";
import { scratch } from "../support/folders.js";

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
