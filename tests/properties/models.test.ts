import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { type RunSettings, runSettingsSchema } from "../../lib/run/settings.js";
import { joinReports, summarise } from "../../lib/run/summary.js";
import { redispatchDay } from "../../services/eno/model/redispatch.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { powerReport } from "../../services/eno/server/day.js";
import { dispatchGas } from "../../services/gno/model/dispatch.js";
import { grantNominations, offerLimits } from "../../services/gno/model/limits.js";
import { updateRanks } from "../../services/gno/model/ranks.js";
import { gasReport } from "../../services/gno/server/day.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { richCase, seeds } from "./random-case.js";

/** `co` or `do` with no services, which makes room for many more seeds. */
function runInProcess({ gas, power }: ReturnType<typeof richCase>, settings: RunSettings) {
  let ranks = gas.offtakes.map(({ creditRank }) => creditRank);
  let states = power.units.map(({ initial }) => initial);
  const days = range(settings.days).map((d) => {
    const gasDay = { gas, day: d + 1, ranks, settings };
    const powerDay = { power, day: d + 1, states, settings };
    const planned = settings.method === "do" ? scheduleDay(powerDay) : undefined;
    const limits = planned ? grantNominations(gasDay, planned.consumption) : offerLimits(gasDay);
    const schedule = planned
      ? redispatchDay(powerDay, planned, limits)
      : scheduleDay(powerDay, { limits, shared: [] });
    const dispatch = dispatchGas(gasDay, schedule.consumption, limits);
    ranks = updateRanks(ranks, limits, schedule.consumption);
    states = schedule.states;
    const traffic = { exchanges: 1, bytesExchanged: 0 };
    return joinReports(d + 1, [
      gasReport(gas, dispatch, { ranks, ...traffic }),
      powerReport(schedule, traffic),
    ]);
  });
  const summaries = days.map(({ summary }) => summary);
  return { summary: summarise(gas.contract, settings, summaries), tables: days.map(({ tables }) => tables) };
}

test("on meshed networks with every kind of part, each ok result verifies", () => {
  const verdicts = seeds(30).map((seed) => {
    const halves = richCase(seed);
    const settings = runSettingsSchema.parse({ method: seed % 2 ? "do" : "co", days: 2 });
    return { seed, ...verifyResult(runInProcess(halves, settings), halves) };
  });
  expect(
    verdicts.flatMap(({ seed, violations }) => violations.slice(0, 3).map((found) => ({ seed, ...found }))),
  ).toEqual([]);
  // A solver that called every day infeasible would otherwise pass.
  expect(verdicts.filter(({ passed }) => passed).length).toBeGreaterThan(0.8 * verdicts.length);
});
