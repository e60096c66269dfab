import { Redis } from "ioredis";
import { InputError } from "../../lib/errors.js";
import { type QueueAddress, readAddress } from "./address.js";

const RECONNECT_MS = 500;
const ANSWER_MS = 10_000;

/** A connection that must work at first. If it is lost later, its commands wait until Redis is back. */
export class Connection {
  readonly redis: Redis;
  readonly #name: string;
  readonly #password?: string;

  constructor(address: QueueAddress) {
    const options = readAddress(address);
    this.#name = `Redis at ${options.host}:${options.port}`;
    this.#password = address.password;
    this.redis = new Redis({
      ...options,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      retryStrategy: () => RECONNECT_MS,
      keepAlive: ANSWER_MS,
    });
  }

  async open(onNotice?: (notice: string) => void): Promise<void> {
    const { redis } = this;
    await new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error("it does not answer")), ANSWER_MS).unref();
      redis.on("error", reject);
      redis.connect().then(resolve, reject);
    }).catch((error) => {
      redis.disconnect();
      throw new InputError(
        `${this.describe(error)} Check the queue's URL and its password, and that Redis is running.`,
      );
    });
    let lost = false;
    redis.on("reconnecting", () => {
      if (!lost) onNotice?.(`${this.#name} cannot be reached. Waiting for it.`);
      lost = true;
    });
    redis.on("ready", () => {
      lost = false;
      onNotice?.(`${this.#name} is back.`);
    });
  }

  /** The client's errors carry the command that failed, and Redis may quote it, so only cleaned words go further. */
  describe(error: unknown): string {
    const { message, code } = error as NodeJS.ErrnoException;
    const words = (message || String(code)).replace(/, with args beginning with.*/s, "").replace(/\.$/, "");
    return `${this.#name} cannot be used: ${this.#password ? words.replaceAll(this.#password, "***") : words}.`;
  }
}
