import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { OPERATOR_MIGRATIONS } from "../../lib/operator/schema.js";
import { packageRoot } from "../../lib/package.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { Store, storeFile } from "../../lib/store/store.js";
import { copyStores, demandSameRoles } from "../../lib/upkeep/copy.js";
import { pruneStore } from "../../lib/upkeep/prune.js";
import { Ledger } from "../../services/orchestrator/runs/ledger.js";
import { disclosuresOf } from "../../toolkit/disclosures/read.js";
import { scratch } from "../support/folders.js";

const [LONG_AGO, CUT_OFF] = ["2020-01-01T00:00:00.000Z", new Date("2021-01-01")];
const own = (folder) => new Store(folder, "gno", OPERATOR_MIGRATIONS, "owner");
const column = (store, sql) => store.all(sql).map((row) => Object.values(row)[0]);
const runsIn = (folder) => column(new Store(folder, "gno", [], "guest"), "SELECT id FROM runs");

/** A run that began long ago, with a large day and a message at each of `times`. */
function addRun(store, id, ...times) {
  store.run(
    "INSERT INTO runs (id, created, settings, case_name, gas_unit, fingerprint) VALUES (?, ?, '', '', '', '')",
    id,
    LONG_AGO,
  );
  store.run("INSERT INTO days (run, day, state, report) VALUES (?, 1, '', ?)", id, "x".repeat(200_000));
  for (const at of times) {
    const columns = "at, direction, peer, method, run, bytes, message";
    store.run(`INSERT INTO disclosures (${columns}) VALUES (?, 'sent', 'eno', '', ?, 0, '{}')`, at, id);
  }
}

function storeWithRun() {
  const folder = scratch();
  const store = own(folder);
  addRun(store, "first", LONG_AGO);
  return { folder, store, file: storeFile(folder, "gno") };
}

test("a store has one owner, can be read beside it, and is free again after kill -9", async () => {
  const { folder, store } = storeWithRun();
  store.close();
  const module = pathToFileURL(join(packageRoot, "dist/lib/store/store.js"));
  const script = `const { Store } = await import("${module}");
    const store = new Store(process.argv[1], "gno", [], "owner");
    console.log("open");
    setInterval(() => store, 1000);`;
  const child = spawn(process.execPath, ["--input-type=module", "--eval", script, folder]);
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child.stdout, "data");
  expect(() => own(folder)).toThrow(/The gno store here is locked/);
  expect((await disclosuresOf({ data: folder }).next()).value).toMatchObject({ run: "first" });
  child.kill("SIGKILL");
  await once(child, "exit");
  own(folder).close();
});

test.each([
  ["cut to 0 bytes", (file) => truncateSync(file, 0), /is empty \(0 bytes\)/],
  ["cut to 1 byte", (file) => truncateSync(file, 1), /Restore a backup/],
  ["cut in half", (file) => truncateSync(file, statSync(file).size / 2), /Restore a backup/],
  [
    "overwritten inside",
    (file) => writeFileSync(file, readFileSync(file).fill(7, 100_000, 120_000)),
    /damaged/,
  ],
  ["gone but for its log", (file) => [rmSync(file), writeFileSync(`${file}-wal`, "x")], /is missing/],
])("a store that is %s is refused", (_, harm, message) => {
  const { store, file } = storeWithRun();
  store.close();
  const folder = scratch();
  copyFileSync(file, storeFile(folder, "gno"));
  harm(storeFile(folder, "gno"));
  expect(() => own(folder)).toThrow(message);
});

describe("a backup", () => {
  test("of a running service holds its latest writes, and is restored only to a stopped one", async () => {
    const { folder, store } = storeWithRun();
    const backup = join(scratch(), "backup");
    const inImage = [join(packageRoot, "dist/lib/upkeep/main.js"), "backup", backup];
    await promisify(execFile)(process.execPath, inImage, { env: { GRIDPIPE_DATA: folder } });
    expect(statSync(storeFile(backup, "gno")).mode & 0o077).toBe(0);
    addRun(store, "second");
    expect(() => copyStores(backup, folder)).toThrow(/is locked/);
    store.close();
    copyStores(backup, folder);
    expect(column(own(folder), "SELECT id FROM runs")).toEqual(["first"]);
  });

  test("that fails leaves the last one, and one that works keeps it too", () => {
    const { folder, store, file } = storeWithRun();
    const [backup, broken] = [scratch(), scratch()];
    const [copy] = copyStores(folder, backup);
    const good = readFileSync(copy);
    store.checkpoint();
    for (const bytes of ["", "x".repeat(5000), readFileSync(file).fill(7, 100_000, 120_000)]) {
      writeFileSync(storeFile(broken, "gno"), bytes);
      expect(() => copyStores(broken, backup)).toThrow(/Restore a backup/);
      expect(readFileSync(copy).equals(good)).toBe(true);
    }
    addRun(store, "second");
    copyStores(folder, backup);
    expect(runsIn(backup)).toEqual(["first", "second"]);
    expect(readFileSync(`${copy}.previous`).equals(good)).toBe(true);
  });

  test("is refused onto itself, from no store, and into another service's folder", () => {
    const { folder } = storeWithRun();
    const other = scratch();
    expect(() => copyStores(folder, `${folder}/.`)).toThrow(/is the folder that is to be copied/);
    expect(() => copyStores(other, folder)).toThrow(/has no gno.sqlite/);
    new Ledger(other).close();
    expect(() => demandSameRoles(folder, other)).toThrow(/holds the gno's store/);
  });
});

describe("pruning", () => {
  test("takes an operator's idle runs beside it, and their logs only when asked and only whole", async () => {
    const { folder, store, file } = storeWithRun();
    addRun(store, "extended", LONG_AGO, new Date().toISOString());
    store.checkpoint();
    const size = statSync(file).size;
    const prune = (more = {}) => pruneStore(folder, "gno", { before: CUT_OFF, ...more });
    const logged = () => column(store, "SELECT run FROM disclosures ORDER BY id");

    expect(await prune({ dryRun: true, disclosures: true })).toEqual({ runs: ["first"], logs: ["first"] });
    expect(await prune()).toEqual({ runs: ["first"], logs: [] });
    expect(column(store, "SELECT id FROM runs UNION ALL SELECT run FROM days")).toEqual([
      "extended",
      "extended",
    ]);
    expect(statSync(file).size).toBeLessThan(size - 150_000);
    expect(logged()).toEqual(["first", "extended", "extended"]);
    expect(await prune({ disclosures: true })).toEqual({ runs: [], logs: ["first"] });
    expect(logged()).toEqual(["extended", "extended"]);
  });

  test("spares the orchestrator's unfinished and recent runs", async () => {
    const folder = scratch();
    const ledger = new Ledger(folder);
    for (const [id, state] of Object.entries({ old: "done", busy: "running", recent: "failed" })) {
      ledger.queue(id, runSettingsSchema.parse({}));
      ledger.setState(id, state);
    }
    ledger.store.run("UPDATE runs SET changed = ? WHERE id != 'recent'", LONG_AGO);
    const prune = async (options) => (await pruneStore(folder, "orchestrator", options)).runs;
    expect(await prune({ before: CUT_OFF })).toEqual(["old"]);
    expect(await prune({ run: "busy" })).toEqual([]);
    expect(await prune({ run: "recent" })).toEqual(["recent"]);
    expect(ledger.list(10, 0).map(({ id }) => id)).toEqual(["busy"]);
  });
});
