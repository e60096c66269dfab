import { randomUUID } from "node:crypto";
import { GasAdmmServiceService, PowerAdmmServiceService } from "../../lib/generated/gridpipe/admm/v1/admm.js";
import { ExchangeServiceService } from "../../lib/generated/gridpipe/exchange/v1/exchange.js";
import { RunBook } from "../../lib/operator/run-book.js";
import { OPERATOR_MIGRATIONS } from "../../lib/operator/schema.js";
import { runSettingsSchema, usesAdmm } from "../../lib/run/settings.js";
import { joinReports, resultOf } from "../../lib/run/summary.js";
import { Store } from "../../lib/store/store.js";
import { powerAdmmHandlers } from "../../services/eno/admm/handlers.js";
import * as powerAdmmJobs from "../../services/eno/admm/jobs.js";
import { firstPowerState } from "../../services/eno/server/day.js";
import { exchangeDay } from "../../services/eno/server/exchange.js";
import * as powerJobs from "../../services/eno/server/jobs.js";
import { gasAdmmHandlers } from "../../services/gno/admm/handlers.js";
import * as gasAdmmJobs from "../../services/gno/admm/jobs.js";
import { firstGasState } from "../../services/gno/server/day.js";
import { exchangeHandlers } from "../../services/gno/server/exchange.js";
import * as gasJobs from "../../services/gno/server/jobs.js";
import { openWithLimits } from "../../services/gno/server/rounds.js";
import { runAdmmDay } from "../../services/orchestrator/admm/day.js";
import { eachDay } from "../../toolkit/days/each-day.js";
import { solveJointDay } from "../../toolkit/joint/day.js";

export function runBook(role, read, initialState) {
  return new RunBook(new Store(undefined, role, OPERATOR_MIGRATIONS), { read, initialState });
}

/** A service's handlers, which add each reply to `sent` in the bytes that would cross. */
function recording(service, handlers, sent?: string[]) {
  if (!sent) return handlers;
  const record = (method) => async (request, call) => {
    const reply = await handlers[method](request, call);
    sent.push(`${method} ${service[method].responseSerialize(reply).toString("hex")}`);
    return reply;
  };
  return Object.fromEntries(Object.keys(handlers).map((method) => [method, record(method)]));
}

/**
 * Runs a method through the operators' own steps, with no process, thread or socket. `sent` gets the GNO's replies.
 * `tap` may wrap each service's handlers, and is also given the two run books.
 */
export async function solveInProcess(
  { gas, power },
  chosen,
  sent?: string[],
  tap = (handlers, ..._) => handlers,
) {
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
  const gno = recording(
    ExchangeServiceService,
    tap(
      exchangeHandlers(books[0], () => gasJobs),
      ExchangeServiceService,
      books,
    ),
    sent,
  );
  const context = { gno, jobs: powerJobs, announce() {} };
  const gasAdmm = gasAdmmHandlers({ runs: books[0], pool: { jobs: () => gasAdmmJobs } });
  const powerAdmm = powerAdmmHandlers({ runs: books[1], pool: { jobs: () => powerAdmmJobs } });
  const operators = {
    gno: {
      peer: {
        stub: () => recording(GasAdmmServiceService, tap(gasAdmm, GasAdmmServiceService, books), sent),
      },
    },
    eno: { peer: { stub: () => tap(powerAdmm, PowerAdmmServiceService, books) } },
  };
  for (let day = 1; day <= settings.days; day++) {
    const opens = ["co", "shared"].includes(settings.method);
    await books[0].beginDay(run, day, (book) => opens && openWithLimits(book, gasJobs));
    await books[1].beginDay(run, day, (book) => usesAdmm(settings) || exchangeDay(book, context));
    const admm = usesAdmm(settings) && (await runAdmmDay({ operators, run, settings, report() {} }, day));
    const { summary, tables } = joinReports(
      day,
      books.map((book) => book.report(run, day)),
    );
    days.push({ summary: { ...summary, ...admm }, tables });
  }
  return resultOf(gas.contract, settings, days);
}
