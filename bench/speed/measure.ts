import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";

const SAMPLE_EVERY_MS = 50;

export interface Measurement {
  seconds: number;
  /** The highest resident memory of any one process, in MiB. Only Linux tells. */
  peak?: number;
  succeeded: boolean;
  stdout: string;
  stderr: string;
}

/** The high-water marks of a process and its descendants. */
function peaksOf(pid: number): number[] {
  try {
    const kib = /^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
    return [Number(kib) / 1024, ...children.map(Number).flatMap(peaksOf)];
  } catch {
    return [];
  }
}

/** Times a command from its start to its exit, or until `seconds` have passed. */
export async function measure([program, ...args]: string[], seconds?: number): Promise<Measurement> {
  const started = performance.now();
  const child = spawn(program, args, { timeout: seconds && 1000 * seconds, killSignal: "SIGKILL" });
  let peak = 0;
  const sampler = setInterval(() => {
    peak = Math.max(peak, ...peaksOf(Number(child.pid)));
  }, SAMPLE_EVERY_MS).unref();
  const [[code], stdout, stderr] = await Promise.all([
    once(child, "exit"),
    text(child.stdout),
    text(child.stderr),
  ]);
  clearInterval(sampler);
  const elapsed = (performance.now() - started) / 1000;
  return { seconds: elapsed, peak: peak || undefined, succeeded: code === 0, stdout, stderr };
}

/** The median of three runs where one is quick enough to be noisy, or else the one run. */
export async function measureSteadily(command: string[], seconds?: number): Promise<Measurement> {
  const first = await measure(command, seconds);
  if (!first.succeeded || first.seconds > 10) return first;
  const runs = [first, await measure(command, seconds), await measure(command, seconds)];
  return runs.sort((a, b) => a.seconds - b.seconds)[1];
}
