import { setTimeout } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { SolverPool } from "../../lib/threads/pool.js";

const JOBS = new URL("../fixtures/unruly-jobs.mjs", import.meta.url);
const pool = new SolverPool({ threads: 1, heap: 48 });
afterAll(() => pool.close());

test.each(["crash", "hoard"])(
  "a job that ends in %s fails alone, and the next gets a new thread",
  async (job) => {
    const jobs = pool.jobs(JOBS);
    const before = await jobs.thread();
    const [failed, next] = await Promise.allSettled([jobs[job](), jobs.thread()]);
    expect(failed.reason.code).toBe("SOLVER_CRASHED");
    expect(next.value).toBeGreaterThan(before);
  },
);

test("cancelling a job stops its thread", async () => {
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const abort = new AbortController();
  const spinning = pool.jobs(JOBS, abort.signal).spin(counter);
  await expect.poll(() => Atomics.load(counter, 0), { timeout: 120_000 }).not.toBe(0);
  abort.abort();
  await expect(spinning).rejects.toMatchObject({ code: "CANCELLED" });
  const moves = async () => {
    const before = Atomics.load(counter, 0);
    await setTimeout(300);
    return Atomics.load(counter, 0) !== before;
  };
  await expect.poll(moves, { timeout: 120_000 }).toBe(false);
  await expect(pool.jobs(JOBS).thread()).resolves.toBeGreaterThan(0);
});
