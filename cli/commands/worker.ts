import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { range } from "../../lib/numbers.js";
import { setting, wholeNumber } from "../../lib/service/options.js";
import type { Job } from "../../toolkit/study/job.js";
import { printable } from "../../toolkit/text/table.js";
import { withInterrupt } from "../run/interrupt.js";
import { addQueueFlags, type QueueFlags, queueFrom } from "../study/queue-flags.js";

export function register(program: Command): void {
  const command = program
    .command("worker")
    .summary("run the scenarios that studies put in a queue")
    .description(
      "Run the scenarios of every study of this version that uses the queue, until it is stopped. It needs no case of its own.",
    );
  addQueueFlags(command, setting("--queue <url>", "the Redis that studies use").makeOptionMandatory())
    .addOption(
      setting("--jobs <n>", "scenarios at once (default: one for each core)").argParser(wholeNumber(1, 256)),
    )
    .addOption(
      setting("--lease <seconds>", "how long a worker that has gone silent keeps its scenario")
        .default(30)
        .argParser(wholeNumber(2, 3600)),
    )
    .addHelpText(
      "after",
      "\nExample:\n  gridpipe worker --queue rediss://queue.example.org --password-file redis-password",
    )
    .action(worker);
}

async function worker(flags: QueueFlags & { jobs?: number; lease: number }): Promise<void> {
  const { jobs = availableParallelism(), lease } = flags;
  const address = queueFrom(flags);
  const [{ serveQueue }, { Runner }, { replyOf }] = await Promise.all([
    import("../../toolkit/queue/worker.js"),
    import("../../toolkit/study/runner.js"),
    import("../../toolkit/study/reply.js"),
  ]);
  const log = (line: string) => console.error(`${new Date().toISOString()} ${printable(line)}`);
  await withInterrupt(async (signal) => {
    setMaxListeners(0, signal);
    const serve = async (index: number) => {
      const runner = new Runner();
      const work = async (job: Job) => {
        const reply = replyOf(await runner.run(job, { signal }));
        log(reply.trial ? `A scenario took ${reply.trial.seconds.toFixed(1)} s.` : "A scenario failed.");
        return reply;
      };
      // All would give the same news.
      const onNotice = index === 0 ? log : undefined;
      await serveQueue(address, work, { lease, signal, onNotice }).finally(() => runner.close());
    };
    await Promise.all(range(jobs).map(serve));
  });
}
