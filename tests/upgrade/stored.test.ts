import { join } from "node:path";
import Database from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { ROLES } from "../../lib/identity/identity.js";
import { verifyFolder } from "../../toolkit/results/verify.js";
import { MAIN } from "../support/cli.js";
import { RESULTS, SETTINGS } from "./release.js";
import { deployWithReleased, expectReleasedOutcome, releasedFolder } from "./support.js";

test.each(Object.keys(RESULTS))("the release's result folder of `%s` verifies", (name) => {
  const audited = ["gas", "power"].includes(name) ? [name] : ["gas", "power"];
  expect(verifyFolder(releasedFolder(name))).toMatchObject({ violations: [], audited, passed: true });
});

/** Kills all three services when the consumption of a run's second day is at this moment of its call. */
function killOnSecondDay({ taps, ...system }, moment) {
  return new Promise((killed) => {
    taps.eno.onCall = (method) => {
      if (method !== "GetDay") return;
      taps.eno.onCall = () => {};
      taps.exchange.onCall = (method, now) => {
        if (method !== "SubmitConsumption" || now !== moment) return;
        taps.exchange.onCall = () => {};
        killed(Promise.all(["eno", "gno", "orchestrator"].map((role) => system[role].stop("SIGKILL"))));
        for (const tap of Object.values(taps)) tap.cut();
      };
    };
  });
}

/** The last day of a run for which the ENO has stored a step, and the last that it has finished. */
function progressOf({ eno }, id) {
  const store = new Database(join(eno.data, "eno.sqlite"));
  const last = (table) => store.prepare(`SELECT max(day) AS day FROM ${table} WHERE run = ?`).get(id).day;
  const progress = { begun: last("steps"), finished: last("days") };
  store.close();
  return progress;
}

// At the request, the GNO has yet to dispatch. At the reply it has, and must know the repeated call for the same.
test.each([
  ["co", "reply"],
  ["do", "request"],
  ["shared", "request"],
])("today's services take up the release's stores of `%s`, stopped at a %s", async (method, moment) => {
  const system = await deployWithReleased(ROLES);
  onTestFinished(system.close);
  const finished = await system.run({ ...SETTINGS, method, days: 1 });
  const before = await system.orchestrator.json(`/v1/runs/${finished.id}/result`);
  const killed = killOnSecondDay(system, moment);
  const stopped = await system.start({ ...SETTINGS, method });
  await killed;
  expect(progressOf(system, stopped)).toEqual({ begun: 2, finished: 1 });

  for (const role of ROLES) system[role].main = MAIN;
  await Promise.all(ROLES.map((role) => system[role].start()));
  await expectReleasedOutcome(system, stopped);

  await system.orchestrator.send(`/v1/runs/${finished.id}/resume`, { days: SETTINGS.days });
  const after = await expectReleasedOutcome(system, finished.id);
  expect(after.summary.days[0]).toMatchObject(before.summary.days[0]);
  expect(after.tables[0]).toMatchObject(before.tables[0]);
});
