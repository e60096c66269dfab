/**
 * What a study and its workers keep in Redis. BullMQ hands out the jobs. A reply goes into its study's own list, since
 * BullMQ would copy a job's return value into its stream of events, which outlasts the study.
 */
import type { Redis } from "ioredis";
import { digestOf } from "../../lib/operator/fingerprint.js";
import type { RunSettings } from "../../lib/run/settings.js";
import type { Changes } from "../scenarios/input.js";
import type { Reply } from "../study/reply.js";

export const PREFIX = "gridpipe";

/** Seconds for which a case and its replies wait for a study that has died. */
export const KEPT_FOR = 7 * 24 * 3600;

/** Why a job fails when Redis has lost its case. The study then sends both again. */
export const NO_CASE = "The case is not in Redis.";

export interface JobData {
  study: string;
  scenario: string;
  baseHash: string;
  changes: Changes;
  settings: RunSettings;
}

export interface Envelope {
  scenario: string;
  reply: Reply;
}

/** Each version has its own queue, so that a worker never sees a job of another. */
export const queueName = (version: string) => `jobs-${digestOf(version).slice(0, 16)}`;

export const caseKey = (study: string, hash: string) => `${PREFIX}:study:${study}:case:${hash}`;
export const repliesKey = (study: string) => `${PREFIX}:study:${study}:replies`;

/** How often a study or a worker says that it is there. */
export const HEARTBEAT_MS = 2000;
const PRESENT_FOR_MS = 5 * HEARTBEAT_MS;

/** Says that a study or a worker is there, and returns the version of each one of the other kind that is. */
export async function meet(redis: Redis, kind: "studies" | "workers", id: string, version: string) {
  const [own, others] = [kind, kind === "studies" ? "workers" : "studies"].map((each) => `${PREFIX}:${each}`);
  const now = 1000 * Number((await redis.time())[0]);
  const [present] = await Promise.all([
    redis.zrangebyscore(others, now - PRESENT_FOR_MS, "+inf"),
    redis.zremrangebyscore(own, "-inf", now - PRESENT_FOR_MS),
    redis.zadd(own, now, `${id} ${version}`),
  ]);
  return present.map((member) => member.slice(member.indexOf(" ") + 1));
}

/** Passes on each of the notices that hold, but not one that held the last time too. */
export function onlyNew(onNotice?: (notice: string) => void): (notices: string[]) => void {
  let before = new Set<string>();
  return (notices) => {
    const now = new Set(notices);
    for (const notice of now) if (!before.has(notice)) onNotice?.(notice);
    before = now;
  };
}
