import { byDay, type DayRange, type ResultByDay, summaryWithin } from "../../lib/results/by-day.js";
import type { RunResult, Summary } from "../../lib/run/result.js";
import { type Patience, ridingOut } from "./patience.js";
import { Refused, type Server } from "./server.js";

/** A run's finished days on a service. Each day is a request of its own, so a broken link costs only that day. */
export async function remoteResult(
  server: Server,
  id: string,
  range: DayRange,
  patience: Patience & { known?: boolean } = {},
): Promise<ResultByDay> {
  const get = <T>(route: string, { from, to }: DayRange, known = true) => {
    const query = new URLSearchParams({ ...(from && { from: `${from}` }), ...(to && { to: `${to}` }) });
    if (range.version && to === range.to) query.set("version", `${range.version}`);
    const path = `v1/runs/${encodeURIComponent(id)}/${route}?${query}`;
    return ridingOut(() => server.get<T>(path, patience.signal), patience, known);
  };
  try {
    return {
      summary: await get<Summary>("summary", range, patience.known ?? false),
      tablesOf: async (day) => (await get<RunResult>("result", { from: day, to: day })).tables[0],
    };
  } catch (error) {
    if (range.version || !(error instanceof Refused && error.status === 404)) throw error;
    // A service of version 0.1.0 gives a result only as a whole.
    const whole = byDay(await get<RunResult>("result", {}));
    return { ...whole, summary: summaryWithin(whole.summary, range) };
  }
}
