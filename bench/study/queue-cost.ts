import { Redis } from "ioredis";
import { range } from "../../lib/numbers.js";
import { loadCase, run, study, verify } from "../../toolkit/library.js";
import { serveQueue } from "../../toolkit/queue/worker.js";
import { replyOf } from "../../toolkit/study/reply.js";
import { freePort, startRedis } from "./redis.js";

/** Seconds for each job, and the size of its reply. */
export interface QueueCost {
  wall: number;
  redisCpu: number;
  replyBytes: number;
}

/** Sends a study through a real Redis to a worker that solves nothing, and answers each job with one real reply. */
export async function measureQueue(jobs: number, out: string): Promise<QueueCost> {
  const sixBus = loadCase("six-bus");
  const result = await run(sixBus);
  const reply = replyOf({ trial: { result, seconds: 0, verdict: verify(result, sixBus) } });
  const port = await freePort();
  const stopRedis = await startRedis(port);
  const queue = { url: `redis://127.0.0.1:${port}` };
  const [redis, stop] = [new Redis(queue.url), new AbortController()];
  const worker = serveQueue(queue, async () => reply, { lease: 30, signal: stop.signal });
  const redisCpu = async () => {
    const info = await redis.info("cpu");
    const [system, user] = [/used_cpu_sys:(\S+)/, /used_cpu_user:(\S+)/].map((line) =>
      Number(line.exec(info)?.[1]),
    );
    return system + user;
  };
  try {
    const scenarios = range(jobs).map((index) => ({ scenario: `s${index}` }));
    const times: number[] = [];
    const before = await redisCpu();
    const onProgress = ({ stage }: { stage: string }) => stage === "running" && times.push(performance.now());
    await study(sixBus, scenarios, {}, { queue, out, onProgress });
    return {
      wall: (times[jobs] - times[1]) / 1000 / (jobs - 1),
      redisCpu: ((await redisCpu()) - before) / jobs,
      replyBytes: JSON.stringify(reply).length,
    };
  } finally {
    stop.abort();
    await worker;
    redis.disconnect();
    await stopRedis();
  }
}
