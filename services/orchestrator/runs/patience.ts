import { setTimeout as sleep } from "node:timers/promises";
import { CONNECT_MS } from "../../../lib/rpc/channel.js";
import { Fault, type FaultCode } from "../../../lib/rpc/fault.js";
import type { Wait, WaitReason } from "../../../lib/run/waiting.js";
import { DiskFull } from "../../../lib/store/faults.js";

/** The faults that pass with no change to the run. */
const PASSING: Partial<Record<FaultCode, WaitReason>> = {
  UNAVAILABLE: "unreachable",
  CANCELLED: "unreachable",
  DISK_FULL: "disk-full",
  CERTIFICATE_EXPIRED: "certificate-expired",
};

/** A try that has lasted this long has got through to its operator. */
const UNDER_WAY_MS = CONNECT_MS + 5000;

export interface Patience {
  signal: AbortSignal;
  /** Tries after the first. Left out, there is no limit. */
  retries?: number;
  /** Hears what the work waits for, and then nothing when it goes on. Each change is told once. */
  onWait(wait?: Wait, fault?: Fault): void;
}

/** The only retries between services: every step is stored, so a day that is tried again resumes. */
export async function patiently<T>(
  work: () => T | Promise<T>,
  { signal, retries = Infinity, onWait }: Patience,
): Promise<T> {
  let wait: Wait | undefined;
  let told: Wait | undefined;
  const tell = (now?: Wait, fault?: Fault) => {
    if (now !== told && !signal.aborted) onWait(now, fault);
    told = now;
  };
  for (let tries = 0; ; tries++) {
    const underWay = setTimeout(tell, UNDER_WAY_MS);
    try {
      const result = await work();
      tell();
      return result;
    } catch (error) {
      const fault =
        error instanceof DiskFull ? new Fault("DISK_FULL", error, "orchestrator") : Fault.from(error);
      const [reason, party = "orchestrator"] = [PASSING[fault.code], fault.origin];
      if (!reason || tries >= retries || signal.aborted) throw fault;
      const since = wait?.party === party ? wait.since : new Date().toISOString();
      if (wait?.party !== party || wait.reason !== reason) wait = { party, reason, since };
      tell(wait, fault);
    } finally {
      clearTimeout(underWay);
    }
    await sleep(Math.min(250 * 2 ** tries, 10_000), undefined, { signal });
  }
}
