import type { Readiness } from "../../../lib/generated/gridpipe/control/v1/control.js";
import { reasonsToWait } from "../../../lib/live/waits.js";
import { Fault } from "../../../lib/rpc/fault.js";
import type { Wait } from "../../../lib/run/waiting.js";
import type { Drive } from "./types.js";

const OTHER = { gno: "eno", eno: "gno" } as const;
const PARTIES = ["gno", "eno"] as const;

export type Both = Record<keyof typeof OTHER, Readiness>;

/** The attempt at a day that the operators are asked about. */
export interface Turn {
  day: number;
  attempt: number;
  setback?: string;
}

/** With nothing `known` it asks both operators. Otherwise it waits until either has news. */
export async function hearStaff({ operators, run, signal }: Drive, turn: Turn, known?: Both): Promise<Both> {
  const ask = async (party: keyof Both) => {
    const request = { run, ...turn, known: known?.[party], other: known?.[OTHER[party]] };
    const { readiness } = await operators[party].control.awaitStaff(request, { signal });
    if (!readiness) throw new Fault("INVALID_MESSAGE", "The answer has no readiness.", party);
    return readiness;
  };
  if (!known) {
    const [gno, eno] = await Promise.all(PARTIES.map(ask));
    return { gno, eno };
  }
  // The call that loses the race is answered when the next one reaches its operator.
  return Promise.race(PARTIES.map(async (party) => ({ ...known, [party]: await ask(party) }))).catch(
    (error) => {
      if (error instanceof Fault && error.code === "DEADLINE") return known;
      throw error;
    },
  );
}

/** Whom the day waits for. A wait that goes on keeps its start. */
export function staffWaits(both: Both, before: Wait[]): Wait[] {
  const since = new Date().toISOString();
  return PARTIES.flatMap((party) =>
    reasonsToWait(both[party], both[OTHER[party]]).map(
      (reason) =>
        before.find((wait) => wait.party === party && wait.reason === reason) ?? { party, reason, since },
    ),
  );
}
