import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { extendChain } from "../../lib/disclosures/chain.js";
import { checkChain } from "../../lib/disclosures/check.js";
import { readDisclosures, recordCrossing } from "../../lib/operator/disclosure-log.js";
import { OPERATOR_MIGRATIONS } from "../../lib/operator/schema.js";
import { packageRoot } from "../../lib/package.js";
import { Store } from "../../lib/store/store.js";
import { copyStores } from "../../lib/upkeep/copy.js";
import { pruneStore } from "../../lib/upkeep/prune.js";
import { checkDisclosures } from "../../toolkit/disclosures/check.js";
import { onlyIn, statementOf } from "../../toolkit/disclosures/statement.js";
import { exposureOf } from "../../toolkit/exposure/read.js";
import { SIX_BUS, scratch } from "../support/folders.js";

const RELEASED = join(packageRoot, "tests/fixtures/released/format-1");
const own = (folder, role = "gno") => new Store(folder, role, OPERATOR_MIGRATIONS, "owner");
const problemsOf = async (store, head?) => (await checkChain(store, head)).problems;

function log(store, ...runs) {
  for (const run of runs)
    recordCrossing(store, { direction: "sent", peer: "eno", method: "/m", run, bytes: 1, message: { run } });
  return store;
}

/** A folder with an operator's store as version 0.1.0 left it. */
function released(role) {
  const data = scratch();
  cpSync(join(RELEASED, `${role}.sqlite`), join(data, `${role}.sqlite`));
  return data;
}

describe("the hash chain", () => {
  test.each([
    ...["at", "direction", "peer", "method", "run", "day", "bytes", "message"].map((column) => [
      [`UPDATE disclosures SET ${column} = 7 WHERE id = 2`],
      "Entry 2 was changed.",
    ]),
    [["UPDATE disclosures SET message = '{}' WHERE id = 3"], "Entry 3 was changed."],
    [["DELETE FROM disclosures WHERE id = 1"], "Entry 1 was removed."],
    [["DELETE FROM disclosures WHERE id = 3"], "Entry 3 was removed."],
    [
      ["disclosures", "disclosure_chain"].map((table) => `DELETE FROM ${table} WHERE id = 2`),
      /broken between entries 1 and 3/,
    ],
    [
      ["disclosures", "disclosure_chain"].map((table) => `DELETE FROM ${table} WHERE id = 3`),
      /after entry 2|entries 2 and 4/,
    ],
    [
      ["INSERT INTO disclosures VALUES (4, '', 'sent', 'eno', '', 'a', 1, 0, '{}')"],
      "Entry 4 is no part of the chain.",
    ],
  ])("finds %j, also after further entries", async (statements, problem) => {
    const store = log(own(undefined), "a", "a", "a");
    expect(await problemsOf(store)).toEqual([]);
    for (const sql of statements) store.run(sql);
    expect(await problemsOf(store)).toEqual([expect.stringMatching(problem)]);
    expect(await problemsOf(log(store, "a"))).toEqual([expect.stringMatching(problem)]);
  });

  test("finds a log whose hashes were all rewritten, given an earlier head", async () => {
    const store = log(own(undefined), "a", "\0\ud800");
    const { head } = await checkChain(store);
    expect(await problemsOf(log(store, ...Array(250).fill("b")), head)).toEqual([]);
    store.run("UPDATE disclosures SET message = '{}' WHERE id = 1");
    for (const table of ["disclosure_chain", "disclosure_head"]) store.run(`DELETE FROM ${table}`);
    extendChain(store, 1);
    expect(await problemsOf(store)).toEqual([]);
    expect(await problemsOf(store, head)).toEqual([expect.stringContaining("never had the head")]);
  });

  test("stays whole through pruning, backup and restore, none of which hides a change", async () => {
    const [data, backup] = [scratch(), scratch()];
    const store = log(own(data), "old", "kept", "old");
    const { head } = await checkChain(store);
    await pruneStore(data, "gno", { run: "old", disclosures: true });
    expect(await checkChain(store)).toEqual({ entries: 1, pruned: 2, head, problems: [] });
    copyStores(data, backup);
    const later = await checkChain(log(store, "kept"), head);
    expect(later).toMatchObject({ head: expect.stringMatching(/^4:/), problems: [] });
    store.run("DELETE FROM disclosures WHERE id = 2");
    await pruneStore(data, "gno", { run: "kept", disclosures: true });
    expect(await problemsOf(store)).toEqual(["Entry 2 was removed."]);
    store.close();
    copyStores(backup, data);
    expect(await checkDisclosures({ data }, head)).toEqual({ entries: 1, pruned: 2, head, problems: [] });
    expect((await checkDisclosures({ data }, later.head)).problems).toHaveLength(1);
  });
});

describe("a released store", () => {
  test.each(["gno", "eno"])("of the %s keeps its log, and has it chained by its service", async (role) => {
    const data = released(role);
    const all = { after: 0, limit: 1000 };
    const before = readDisclosures(new Store(data, role, [], "guest"), all);
    expect(() => checkDisclosures({ data })).toThrow(/no hash chain yet/);
    const store = own(data, role);
    expect(readDisclosures(store, all)).toEqual(before);
    expect(await checkChain(log(store, "new"))).toMatchObject({ entries: before.length + 1, problems: [] });
    store.run("UPDATE disclosures SET message = '[]' WHERE id = 4");
    expect(await problemsOf(store)).toEqual(["Entry 4 was changed."]);
  });

  test("has its exposure measured as it is, against its own case and no other", async () => {
    const data = released("eno");
    const { findings } = await exposureOf({ data, case: join(RELEASED, "result/case") });
    expect(findings[0]).toMatchObject({ name: "commitment", score: 1 });
    await expect(exposureOf({ data })).rejects.toThrow(/Give --case/);
    await expect(exposureOf({ data, case: `${SIX_BUS}-storage` })).rejects.toThrow(/is not the one/);
  });
});

test("statements agree though a message was sent again, and differ where one was changed or removed", async () => {
  const [gas, power] = [released("gno"), released("eno")];
  const store = own(power, "eno");
  const submitted = readDisclosures(store, { after: 0, limit: 1000 }).find(
    ({ message }) => message.consumption,
  );
  recordCrossing(store, { ...submitted, message: { ...submitted.message, readsSpanning: true } });
  recordCrossing(store, { ...submitted, direction: "received", message: { error: "gno:CANCELLED" } });
  const theirs = await statementOf({ data: gas });
  const differences = async () => {
    const ours = await statementOf({ data: power });
    return [onlyIn(ours, theirs), onlyIn(theirs, ours)].map((messages) => messages.map(({ kind }) => kind));
  };
  expect(await statementOf({ data: power })).toEqual({ ...theirs, by: "eno" });
  store.run(
    "UPDATE disclosures SET message = json_set(message, '$.consumption[0].gas[0]', 1) WHERE id = ?",
    submitted.id,
  );
  expect(await differences()).toEqual([["consumption"], []]);
  store.run("DELETE FROM disclosures WHERE message LIKE '%offer%'");
  expect(await differences()).toEqual([["consumption"], ["offer"]]);
});
