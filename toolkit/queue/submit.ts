/** The study's side of a queue. Its store is the record, and whatever Redis loses is sent again. */
import { gzipSync } from "node:zlib";
import { Queue } from "bullmq";
import { type Redis, ReplyError } from "ioredis";
import { unlessAborted } from "../../lib/signals.js";
import { ATTEMPTS } from "../study/job.js";
import type { Scenario } from "../study/plan.js";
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

/** Only so many jobs are in Redis at once, which bounds its memory and lets several studies share the workers. */
const WINDOW = { least: 64, perWorker: 4 };

/** A study that is told to stop does not wait longer than this for a Redis that is down. */
const WITHDRAW_MS = 3000;

interface Listeners {
  signal?: AbortSignal;
  onReply(scenario: Scenario, reply: Reply): void;
  onNotice?(notice: string): void;
}

/** Has workers run the scenarios, and hands on one reply for each. It returns early when the signal fires. */
export async function submit(
  address: QueueAddress,
  study: string,
  scenarios: Scenario[],
  listeners: Listeners,
): Promise<void> {
  const connection = new Connection(address);
  await connection.open(listeners.onNotice);
  const submission = new Submission(connection.redis, study, scenarios, listeners);
  try {
    await unlessAborted(submission.run(), listeners.signal);
  } catch (error) {
    if (error instanceof ReplyError) throw new Error(connection.describe(error));
    if (!listeners.signal?.aborted) throw error;
  } finally {
    // What cannot be withdrawn expires.
    await unlessAborted(submission.withdraw(), AbortSignal.timeout(WITHDRAW_MS)).catch(() => {});
    connection.redis.disconnect();
  }
}

class Submission {
  readonly #version = studyVersion();
  readonly #queue: Queue<JobData>;
  /** By id: all that have no reply yet, and those of them that have been sent. */
  readonly #open: Map<string, Scenario>;
  readonly #sent = new Set<string>();
  readonly #unsent: Iterator<Scenario, undefined>;
  readonly #cases: Map<string, Scenario["base"]>;
  readonly #notify: (notices: string[]) => void;
  #window = WINDOW.least;

  constructor(
    private readonly redis: Redis,
    private readonly study: string,
    scenarios: Scenario[],
    private readonly listeners: Listeners,
  ) {
    this.#open = new Map(scenarios.map((scenario) => [scenario.id, scenario]));
    this.#unsent = scenarios.values();
    this.#cases = new Map(scenarios.map(({ baseHash, base }) => [caseKey(study, baseHash), base]));
    this.#notify = onlyNew(listeners.onNotice);
    this.#queue = new Queue(queueName(this.#version), {
      connection: redis,
      prefix: PREFIX,
      defaultJobOptions: {
        attempts: ATTEMPTS,
        removeOnComplete: true,
        removeOnFail: { age: KEPT_FOR },
      },
    });
    // The connection reports its own troubles.
    this.#queue.on("error", () => {});
  }

  async run(): Promise<void> {
    for (let due = 0; this.#open.size > 0 && !this.listeners.signal?.aborted; ) {
      if (performance.now() >= due) {
        await this.#takeStock();
        due = performance.now() + HEARTBEAT_MS;
      }
      await this.#fillWindow();
      if (this.#open.size > 0) this.#receive((await this.redis.blpop(repliesKey(this.study), 1))?.[1]);
    }
  }

  /** Takes the study's data out of Redis. A job in progress ends by itself. */
  async withdraw(): Promise<void> {
    await Promise.all([...this.#sent].map((id) => this.#queue.remove(this.#jobId(id))));
    await this.redis.del(...this.#cases.keys(), repliesKey(this.study));
    await this.#queue.close();
  }

  /** Looks at the workers, and mends what a restart of Redis, of a worker or of this study has broken. */
  async #takeStock(): Promise<void> {
    await this.#countWorkers();
    for (const [key, base] of this.#cases) {
      const isThere = await this.redis.expire(key, KEPT_FOR);
      if (!isThere) await this.redis.set(key, gzipSync(JSON.stringify(base)), "EX", KEPT_FOR);
    }
    const jobs = await Promise.all(
      [...this.#sent].map(async (id) => ({ id, state: await this.#queue.getJobState(this.#jobId(id)) })),
    );
    // A job that is gone because it has finished had its reply in the list before.
    while (this.#receive(await this.redis.lpop(repliesKey(this.study))));
    const lost = jobs.filter(({ state }) => state === "unknown").map(({ id }) => id);
    for (const { id } of jobs.filter(({ state }) => state === "failed")) {
      const { failedReason = NO_CASE } = (await this.#queue.getJob(this.#jobId(id))) ?? {};
      await this.#queue.remove(this.#jobId(id));
      if (failedReason === NO_CASE) lost.push(id);
      else this.#finish({ scenario: id, reply: { reason: `No worker could finish it: ${failedReason}` } });
    }
    await this.#send(lost.flatMap((id) => this.#open.get(id) ?? []));
  }

  async #countWorkers(): Promise<void> {
    const versions = await meet(this.redis, "studies", this.study, this.#version);
    const others = versions.filter((version) => version !== this.#version);
    const workers = versions.length - others.length;
    this.#window = Math.max(WINDOW.least, WINDOW.perWorker * workers);
    this.#notify([
      ...others.map(
        (version) => `A worker of gridpipe ${version} is refused: this study needs ${this.#version}.`,
      ),
      ...(workers === 0 ? ['Waiting for a worker. Start one with "gridpipe worker".'] : []),
    ]);
  }

  async #fillWindow(): Promise<void> {
    const next: Scenario[] = [];
    while (this.#sent.size + next.length < this.#window) {
      const { value } = this.#unsent.next();
      if (!value) break;
      if (this.#open.has(value.id)) next.push(value);
    }
    await this.#send(next);
  }

  /** BullMQ passes over a job whose id it already has, such as one from before this study was resumed. */
  async #send(scenarios: Scenario[]): Promise<void> {
    if (scenarios.length === 0 || this.listeners.signal?.aborted) return;
    for (const { id } of scenarios) this.#sent.add(id);
    await this.#queue.addBulk(
      scenarios.map(({ id, baseHash, changes, settings }) => ({
        name: "scenario",
        data: { study: this.study, scenario: id, baseHash, changes, settings },
        opts: { jobId: this.#jobId(id) },
      })),
    );
  }

  #receive(text: string | null | undefined): boolean {
    if (text) this.#finish(JSON.parse(text));
    return Boolean(text);
  }

  /** A job may be run twice, and only its first reply counts. */
  #finish({ scenario: id, reply }: Envelope): void {
    const scenario = this.#open.get(id);
    if (!scenario || this.listeners.signal?.aborted) return;
    this.listeners.onReply(scenario, reply);
    this.#open.delete(id);
    this.#sent.delete(id);
  }

  #jobId(scenario: string): string {
    return `${this.study}-${scenario}`;
  }
}
