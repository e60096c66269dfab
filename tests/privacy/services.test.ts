import { randomUUID } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { inTurn } from "../../lib/messages/admm.js";
import { RunBook } from "../../lib/operator/run-book.js";
import { OPERATOR_MIGRATIONS } from "../../lib/operator/schema.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { Store } from "../../lib/store/store.js";
import { pruneStore } from "../../lib/upkeep/prune.js";
import { exposureOf } from "../../toolkit/exposure/read.js";
import { gridpipe } from "../support/cli.js";
import { deploy } from "../support/deployment.js";
import { scratch } from "../support/folders.js";
import { caseOf } from "../support/small-case.js";
import { ONE_PIPE } from "./support.js";

test("operators keep to their policies, measure their exposure, and reconcile their logs", async () => {
  const system = await deploy(caseOf(ONE_PIPE), {
    operators: ["--admm"],
    gno: ["--variants", "open", "--max-rounds", "2", "--max-runs-per-day", "2"],
    eno: ["--methods", "co,shared,admm", "--variants", "none", "--max-iterations", "6"],
  });
  onTestFinished(system.close);
  const { gno, eno, orchestrator } = system;
  const outcome = async (settings) => {
    const { state, error } = await system.run(settings);
    return error ? `${error.message.split(" ")[1]} ${error.code}` : state;
  };
  expect(await outcome({ method: "do" })).toBe("ENO METHOD_REFUSED");
  // A variant that does not exist gets the same answer as one that does.
  for (const gasVariant of ["secret", "absent"])
    expect(await outcome({ gasVariant })).toBe("GNO VARIANT_REFUSED");
  expect(await outcome({ powerVariant: "open" })).toBe("ENO VARIANT_REFUSED");
  expect(await outcome({ method: "shared", rounds: 3 })).toBe("GNO TOO_MANY_ROUNDS");
  expect(await outcome({ method: "admm" })).toBe("ENO TOO_MANY_ROUNDS");
  const first = await system.run({ method: "shared", rounds: 2, gasVariant: "open" });
  const { id } = await system.run({ method: "admm", maxIterations: 6 });
  expect((await system.ended(id)).state).toBe("done");

  const cwd = scratch();
  const command = (...args) => gridpipe(args, { cwd });
  await command("reconcile", ...gno.serverFlags, "--out", "gno.json");
  expect(await command("reconcile", "gno.json", "--data", eno.data)).toMatchObject({
    code: 0,
    stdout: "Both operators hold the same record of 9 messages.\n",
  });

  const served = await gno.json(`/v1/runs/${id}/exposure`);
  expect(served.findings[0].items[0]).toMatchObject({ id: "homes", score: expect.closeTo(1, 3) });
  expect(await exposureOf({ data: gno.data })).toEqual(served);
  expect((await command("exposure", ...eno.serverFlags)).stdout).toMatch(/Value of gas.*stronger reader/s);
  await command("fetch", id, ...gno.serverFlags, "--out", "result");
  expect(readFileSync(join(cwd, "result/report.html"), "utf8")).toContain('"loadShape"');
  await command("fetch", id, ...orchestrator.serverFlags, "--out", "result", "--force");
  expect(existsSync(join(cwd, "result/exposure.json"))).toBe(false);
  expect(readFileSync(join(cwd, "result/report.html"), "utf8")).not.toContain('"loadShape"');

  await gno.stop();
  await pruneStore(gno.data, "gno", { run: first.id, disclosures: true });
  await gno.start(["--max-iterations", "5"]);
  expect(await outcome({})).toBe("GNO TOO_MANY_RUNS");
  await orchestrator.send(`/v1/runs/${id}/resume`, { days: 2 });
  expect((await system.ended(id)).error.code).toBe("TOO_MANY_ROUNDS");
  expect((await gno.json("/v1/disclosures/check")).problems).toEqual([]);

  new Store(eno.data, "eno", [], "guest").run("DELETE FROM disclosures WHERE method LIKE '%GetLimits'");
  expect(await command("disclosures", ...eno.serverFlags, "--check")).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/Entry \d+ was removed/),
  });
  expect(await command("reconcile", "gno.json", "--data", eno.data)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(`theirs +${first.id} +1 +GNO +offer`),
  });
});

test("a dated day counts by its date and for each attempt, and a refused day answers nothing", async () => {
  let firstDay = "2026-10-24";
  const read = () => ({ contract: { name: "", gasUnit: "t", periodsPerDay: 24, units: [], firstDay } });
  const runs = new RunBook(
    new Store(undefined, "gno", OPERATOR_MIGRATIONS),
    { read, initialState() {} },
    undefined,
    2,
  );
  const settings = runSettingsSchema.parse({ method: "admm", days: 2, maxIterations: 5 });
  const [early, late] = [randomUUID(), randomUUID()];
  const begin = (run, day) => runs.beginDay(run, day, async (book) => book.finish({}, {}));
  const iterate = (run, day, round) => inTurn(runs, { run, day, round }, async () => "answered");
  await runs.open(early, settings);
  for (const day of [1, 2, 2, 2]) await begin(early, day);
  await runs.retry(early, 2, 1);
  await begin(early, 2);
  expect(await iterate(early, 2, 5)).toBe("answered");
  await expect(iterate(early, 2, 6)).rejects.toMatchObject({ code: "OUT_OF_ORDER" });

  firstDay = "2026-10-25";
  await runs.open(late, settings);
  await expect(begin(late, 1)).rejects.toMatchObject({ code: "TOO_MANY_RUNS" });
  await expect(iterate(late, 1, 1)).rejects.toMatchObject({ code: "OUT_OF_ORDER" });
});
