import { randomUUID } from "node:crypto";
import { RunBook } from "../../lib/operator/run-book.js";
import { OPERATOR_MIGRATIONS } from "../../lib/operator/schema.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { joinReports, resultOf } from "../../lib/run/summary.js";
import { Store } from "../../lib/store/store.js";
import { firstPowerState } from "../../services/eno/server/day.js";
import { exchangeDay } from "../../services/eno/server/exchange.js";
import * as powerJobs from "../../services/eno/server/jobs.js";
import { firstGasState } from "../../services/gno/server/day.js";
import { exchangeHandlers } from "../../services/gno/server/exchange.js";
import * as gasJobs from "../../services/gno/server/jobs.js";
import { openWithLimits } from "../../services/gno/server/rounds.js";
import { eachDay } from "../../toolkit/days/each-day.js";
import { solveJointDay } from "../../toolkit/joint/day.js";

export function runBook(role, read, initialState) {
  return new RunBook(new Store(undefined, role, OPERATOR_MIGRATIONS), { read, initialState });
}

/** Runs `co`, `do`, `shared` or `joint` through the operators' own steps, with no process, thread or socket. */
export async function solveInProcess({ gas, power }, chosen) {
  const settings = runSettingsSchema.parse(chosen);
  const days = [];
  if (settings.method === "joint") {
    for (const today of eachDay({ gas, power }, settings)) {
      const { converged, ...solved } = solveJointDay(today.gas, today.power);
      days.push(today.finish({ ...solved, status: converged ? undefined : "not-converged" }));
    }
    return resultOf(gas.contract, settings, days);
  }
  const run = randomUUID();
  const books = [runBook("gno", () => gas, firstGasState), runBook("eno", () => power, firstPowerState)];
  for (const book of books) await book.open(run, settings);
  const context = { gno: exchangeHandlers(books[0], () => gasJobs), jobs: powerJobs, announce() {} };
  for (let day = 1; day <= settings.days; day++) {
    await books[0].beginDay(run, day, (book) => settings.method !== "do" && openWithLimits(book, gasJobs));
    await books[1].beginDay(run, day, (book) => exchangeDay(book, context));
    days.push(
      joinReports(
        day,
        books.map((book) => book.report(run, day)),
      ),
    );
  }
  return resultOf(gas.contract, settings, days);
}
