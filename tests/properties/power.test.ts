import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { redispatchDay } from "../../services/eno/model/redispatch.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { Random } from "../../toolkit/generate/random.js";
import { Audit } from "../../toolkit/verify/audit.js";
import { checkPowerDay } from "../../toolkit/verify/power/day.js";
import { checkDemand } from "../../toolkit/verify/power/demand.js";
import { readPowerPeriods } from "../../toolkit/verify/power/period.js";
import { DayRows } from "../../toolkit/verify/rows.js";
import { checkFigures } from "../../toolkit/verify/summary.js";
import { richCase, seeds } from "./random-case.js";

// Limits that leap from hour to hour trip units far more often than a gas network's would.
test.each(seeds(18))("seed %i: a schedule under erratic gas limits keeps every power rule", (seed) => {
  const { power } = richCase(seed);
  const random = new Random(seed);
  const { units, periodsPerDay } = power.contract;
  const settings = runSettingsSchema.parse({ demandResponse: seed % 2 === 0, recommit: seed % 9 === 0 });
  const audit = new Audit();
  let states = power.units.map(({ initial }) => initial);
  for (const day of [1, 2, 3]) {
    const limits = units.map(({ maxGas }) =>
      range(periodsPerDay).map(() => maxGas * random.pick([0, 0.2, 0.45, 0.7, 1, 1, 1])),
    );
    const given = { power, day, states, settings };
    const schedule =
      seed % 3 === 0
        ? redispatchDay(given, scheduleDay(given), limits)
        : scheduleDay(given, { limits, shared: [] });

    const here = audit.at({ day });
    const periods = readPowerPeriods(new DayRows(here, schedule.tables, periodsPerDay), power, day) ?? [];
    const byPeriod = range(periodsPerDay).map((t) => new Map(units.map(({ id }, i) => [id, limits[i][t]])));
    const checked = checkPowerDay(periods, power, states, byPeriod);
    checkDemand(here, periods, power, settings.demandResponse ? power.demandResponse : undefined);
    checkFigures(here, { ...schedule.totals, exchanges: 0, bytesExchanged: 0 }, checked.totals);
    expect(audit.findings.violations).toEqual([]);
    expect(schedule.states).toEqual(checked.states);
    expect(schedule.consumption.flatMap((gas, i) => gas.filter((burnt, t) => burnt > limits[i][t]))).toEqual(
      [],
    );
    states = schedule.states;
  }
});
