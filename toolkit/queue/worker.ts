/** A worker's side of a queue. */
import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { UnrecoverableError, WaitingError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { unlessAborted } from "../../lib/signals.js";
import { type CaseText, caseTextSchema } from "../scenarios/case-text.js";
import type { Job } from "../study/job.js";
import type { Reply } from "../study/reply.js";
import { studyVersion } from "../study/version.js";
import type { QueueAddress } from "./address.js";
import { Connection } from "./connection.js";
import {
  caseKey,
  type Envelope,
  HEARTBEAT_MS,
  type JobData,
  KEPT_FOR,
  meet,
  NO_CASE,
  onlyNew,
  PREFIX,
  queueName,
  repliesKey,
} from "./protocol.js";

/** A job that has outlived this many workers is taken to be what kills them. */
const MAX_LOST_WORKERS = 5;

const CASES_KEPT = 4;

/** A worker that is told to stop does not wait longer than this to hand its job back. */
const HAND_BACK_MS = 5000;

export interface WorkerOptions {
  /** Seconds after which the job of a worker that has gone silent may be given to another. */
  lease: number;
  signal: AbortSignal;
  onNotice?(notice: string): void;
}

/** Does one job at a time until the signal fires. `work` must then throw, and its job goes back into the queue. */
export async function serveQueue(
  address: QueueAddress,
  work: (job: Job) => Promise<Reply>,
  { lease, signal, onNotice }: WorkerOptions,
): Promise<void> {
  const connection = new Connection(address);
  await connection.open(onNotice);
  const { redis } = connection;
  const version = studyVersion();
  const caseOf = caseReader(redis);
  const worker = new Worker<JobData>(
    queueName(version),
    async (job, token) => {
      const { study, scenario, changes, settings } = job.data;
      const base = await caseOf(job.data);
      const reply = await work({ base, changes, settings }).catch(async (error) => {
        if (!signal.aborted) throw error;
        await job.moveToWait(token);
        throw new WaitingError();
      });
      const envelope: Envelope = { scenario, reply };
      const key = repliesKey(study);
      await Promise.all([redis.rpush(key, JSON.stringify(envelope)), redis.expire(key, KEPT_FOR)]);
    },
    {
      connection: redis,
      prefix: PREFIX,
      lockDuration: 1000 * lease,
      stalledInterval: 500 * lease,
      maxStalledCount: MAX_LOST_WORKERS - 1,
    },
  );
  const report = onlyNew(onNotice);
  worker.on("error", (error) => {
    if (redis.status === "ready" && !signal.aborted) report([connection.describe(error)]);
  });
  onNotice?.(`This worker of gridpipe ${version} is waiting for scenarios.`);
  try {
    await unlessAborted(stayPresent(redis, version, signal, onNotice), signal);
  } catch (error) {
    if (!signal.aborted) throw new Error(connection.describe(error));
  } finally {
    await unlessAborted(worker.close(), AbortSignal.timeout(HAND_BACK_MS)).catch(() => worker.disconnect());
    redis.disconnect();
  }
}

async function stayPresent(
  redis: Redis,
  version: string,
  signal: AbortSignal,
  onNotice?: (notice: string) => void,
) {
  const [id, notify] = [randomUUID(), onlyNew(onNotice)];
  for (;;) {
    const others = (await meet(redis, "workers", id, version)).filter((each) => each !== version);
    notify(others.map((other) => `A study of gridpipe ${other} refuses this worker, which is ${version}.`));
    await setTimeout(HEARTBEAT_MS, undefined, { signal });
  }
}

/** Fetches each case once, by its hash. */
function caseReader(redis: Redis): (data: JobData) => Promise<CaseText> {
  const cases = new Map<string, CaseText>();
  return async ({ study, baseHash }) => {
    const known = cases.get(baseHash);
    if (known) return known;
    const packed = await redis.getBuffer(caseKey(study, baseHash));
    if (!packed) throw new UnrecoverableError(NO_CASE);
    const base = caseTextSchema.parse(JSON.parse(gunzipSync(packed).toString()));
    cases.set(baseHash, base);
    for (const oldest of [...cases.keys()].slice(0, -CASES_KEPT)) cases.delete(oldest);
    return base;
  };
}
