import type { ExchangeServiceService } from "../../../lib/generated/gridpipe/exchange/v1/exchange.js";
import { decodeOffer, encodePlan, termsOf } from "../../../lib/messages/gas.js";
import type { Stub } from "../../../lib/rpc/client.js";
import { Fault } from "../../../lib/rpc/fault.js";
import type { Step } from "../../../lib/run/progress.js";
import type { Jobs } from "../../../lib/threads/pool.js";
import type { PowerSchedule } from "../model/types.js";
import { type PowerBook, powerDayOf, powerReport, powerStateAfter } from "./day.js";

export interface ExchangeContext {
  gno: Stub<ExchangeServiceService>;
  jobs: Jobs<typeof import("./jobs.js")>;
  signal: AbortSignal;
  announce(step: Step, round: number): void;
}

/** One day of `co`, `shared` or `do`: get limits, schedule, and report consumption until the GNO is content. */
export async function exchangeDay(
  book: PowerBook,
  { gno, jobs, signal, announce }: ExchangeContext,
): Promise<void> {
  const { run, day, settings } = book;
  const terms = termsOf(book);
  const powerDay = powerDayOf(book);
  const options = { signal, meter: { bytes: 0 } };
  const reads = settings.method === "shared" && { readsSpanning: true };

  const nominate = async () => {
    announce("nominate", 1);
    const planned = await book.step("plan", 1, null, () => jobs.scheduleDay(powerDay));
    announce("grant", 1);
    const nomination = encodePlan(terms, planned.withReserve ?? planned.consumption);
    return { planned, reply: await gno.nominate({ run, day, nomination }, options) };
  };
  const opening = settings.method === "do" ? await nominate() : undefined;
  let reply = opening?.reply ?? (await gno.getLimits({ run, day, ...reads }, options));

  const rounds = settings.method === "shared" ? settings.rounds : 1;
  let earlier: PowerSchedule | undefined;
  for (let round = 1; round <= rounds; round++) {
    const offer = decodeOffer(terms, reply.offer);
    announce("schedule", round);
    const schedule = await book.step("schedule", round, offer, () =>
      opening
        ? jobs.redispatchDay(powerDay, opening.planned, offer.limits)
        : jobs.scheduleDay(powerDay, offer, earlier),
    );
    earlier = schedule;
    announce("dispatch", round);
    const consumption = encodePlan(terms, schedule.consumption);
    reply = await gno.submitConsumption({ run, day, round, consumption, ...reads }, options);
    if (!reply.offer) {
      const traffic = { exchanges: round, bytesExchanged: options.meter.bytes };
      return book.finish(powerStateAfter(schedule), powerReport(schedule, traffic));
    }
  }
  throw new Fault("INVALID_MESSAGE", "The GNO made another offer after the last round.");
}
