import { join } from "node:path";
import { expect, vi } from "vitest";
import { gridpipe } from "../support/cli.js";
import { scratch } from "../support/folders.js";

/** A service's HTTP API on this host's loopback. */
export class Api {
  readonly url: string;

  constructor(
    port: number,
    readonly token: string,
  ) {
    this.url = `http://127.0.0.1:${port}`;
  }

  /** GET, or POST where there is a body. */
  async ask(path: string, body?: object) {
    const headers = { authorization: `Bearer ${this.token}`, "content-type": "application/json" };
    const reply = await fetch(this.url + path, {
      headers,
      method: body ? "POST" : "GET",
      body: JSON.stringify(body),
      // A published port accepts and closes while its service starts, and `fetch` can then wait for ever.
      signal: AbortSignal.timeout(10_000),
    });
    if (!reply.ok) throw new Error(`${path}: ${reply.status} ${await reply.text()}`);
    return JSON.parse(await reply.text());
  }

  async start(settings: object): Promise<string> {
    return (await this.ask("/v1/runs", settings)).id;
  }

  /** Asks until the service answers with something that `wanted` accepts. */
  until(path: string, wanted = (_reply: ReturnType<typeof JSON.parse>) => true) {
    const attempt = async () => {
      const reply = await this.ask(path);
      expect(reply).toSatisfy(wanted);
      return reply;
    };
    return vi.waitFor(attempt, { timeout: 300_000, interval: 250 });
  }

  /** The summary of a run, once it is done. */
  async finished(id: string) {
    const { error, summary } = await this.until(`/v1/runs/${id}`, (run) => run.state === "done" || run.error);
    expect(error).toBeUndefined();
    return summary;
  }

  /** Waits until the run has finished one more day. */
  async nextDay(id: string) {
    const { daysDone } = await this.until(`/v1/runs/${id}`);
    const { error } = await this.until(`/v1/runs/${id}`, (run) => run.daysDone > daysDone || run.error);
    expect(error).toBeUndefined();
  }

  async operatorsUp() {
    await this.until("/v1/operators", ({ gno, eno }) => gno.up && eno.up);
  }
}

/** The summary of six-bus, run with no containers. */
export async function localRun(...flags: string[]) {
  const { code, stdout, stderr } = await gridpipe([
    "run",
    "six-bus",
    "--json",
    "--out",
    join(scratch(), "out"),
    ...flags,
  ]);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Each day's outcome, to a hundredth. A figure that is missing throws. */
export function costsOf({ days }: { days: Record<string, number>[] }) {
  const figures = ["electricityCost", "gasCost", "gasIncome", "loadShed", "gasShortage"];
  return days.map((day) => [day.status, ...figures.map((name) => `${name} ${day[name].toFixed(2)}`)]);
}
