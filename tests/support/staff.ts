import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { storedInputs } from "../../toolkit/remote/inputs.js";
import { remoteResult } from "../../toolkit/remote/result.js";
import { Server } from "../../toolkit/remote/server.js";
import { writeResultByDay } from "../../toolkit/results/folder.js";
import { scratch } from "./folders.js";

/** One party's staff, at work on one run through their own service's API. */
export class Staff {
  constructor(
    readonly service: { url: string; tokenFile: string },
    readonly run: string,
  ) {}

  /** GET, or POST where there is a body. A refusal gives its `status` and `error`. */
  async ask(route = "", body?) {
    const token = readFileSync(this.service.tokenFile, "utf8").trim();
    const path = route.startsWith("/v1") ? route : `/v1/runs/${this.run}${route}`;
    const reply = await fetch(this.service.url + path, {
      method: body ? "POST" : "GET",
      headers: { authorization: `Bearer ${token}`, "content-type": "application/json", connection: "close" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(30_000),
    });
    const answer = JSON.parse(await reply.text());
    return reply.ok ? answer : { status: reply.status, ...answer };
  }

  async act(route, body) {
    const answer = await this.ask(route, body);
    expect(answer.error).toBeUndefined();
    return answer;
  }

  until(route, wanted) {
    const attempt = async () => {
      const answer = await this.ask(route);
      expect(answer).toMatchObject(wanted);
      return answer;
    };
    return vi.waitFor(attempt, { timeout: 60_000, interval: 50 });
  }

  upload(texts: Record<string, string>) {
    const files = Object.entries(texts).map(([path, text]) => [path, Buffer.from(text).toString("base64")]);
    return this.ask("/inputs", { files: Object.fromEntries(files) });
  }

  async ready(day) {
    await this.until("/status", { day, begun: false });
    return this.act("/ready", { day });
  }

  /** Waits for a message to be held, and decides on it. */
  async decide(decision) {
    const { held } = await this.until("/status", { held: { id: expect.any(String) } });
    await this.act(`/${decision}`, { message: held.id });
    return held;
  }

  /** The messages that went to the other operator, by this method. */
  async sent(method, day) {
    const { entries } = await this.ask(`/v1/disclosures?run=${this.run}&day=${day}&limit=1000`);
    return entries
      .filter((entry) => entry.direction === "sent" && entry.method.endsWith(`/${method}`))
      .map(({ message }) => message);
  }

  /** What `gridpipe fetch` writes, with no new process. */
  async fetch(range = {}) {
    const server = new Server({ server: this.service.url, tokenFile: this.service.tokenFile });
    const result = await remoteResult(server, this.run, range);
    const days = result.summary.days.map(({ day }) => day);
    const folder = join(scratch(), "result");
    await writeResultByDay(folder, result, await storedInputs(server, this.run, days, range));
    return folder;
  }
}

/** Starts a run, and gives each party's staff once both operators know it. */
export async function startWithStaff(system, settings) {
  const { id } = await new Staff(system.orchestrator, "").act("/v1/runs", settings);
  const [gno, eno, desk] = [system.gno, system.eno, system.orchestrator].map((each) => new Staff(each, id));
  await eno.until("/status", { day: expect.any(Number) });
  return { id, gno, eno, desk };
}

export const waits = (...all: string[]) => ({
  waitingFor: all.map((wait) => wait.split(" ")).map(([party, reason]) => ({ party, reason })),
});
