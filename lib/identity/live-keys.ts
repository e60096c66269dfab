import { EventEmitter } from "node:events";
import type { Logger } from "pino";
import { expiryOfIdentity, type Identity, type Role, readIdentity } from "./identity.js";

const CHECK_MS = 2000;
const DAY_MS = 86_400_000;
const WARNING_DAYS = 30;

/** A running service's keys, which follow their folder. It emits `renewed` when it has taken up new ones. */
export class LiveKeys extends EventEmitter<{ renewed: [] }> implements Identity {
  private identity: Identity;
  private lastComplaint = "";

  constructor(
    private readonly folder: string,
    private readonly role: Role,
  ) {
    super();
    this.identity = readIdentity(folder, role);
  }

  get ca(): string {
    return this.identity.ca;
  }

  get cert(): string {
    return this.identity.cert;
  }

  get key(): string {
    return this.identity.key;
  }

  /** Checks the folder until the returned function is called. It polls, as mounts do not always report changes. */
  watch(log: Logger): () => void {
    this.check(log);
    const timer = setInterval(() => this.check(log), CHECK_MS).unref();
    return () => clearInterval(timer);
  }

  /** Takes up new keys that pass the checks made at start. It logs each complaint once a day. */
  check(log: Logger): void {
    const unusable = this.reload(log);
    const expires = expiryOfIdentity(this.identity).toISOString();
    const days = Math.ceil((Date.parse(expires) - Date.now()) / DAY_MS);
    const complaint = `${days} ${unusable}`;
    if (complaint === this.lastComplaint) return;
    this.lastComplaint = complaint;
    const fix = `Put renewed keys in ${this.folder}; no restart is needed.`;
    if (days <= 0) log.error({ expires }, `This service's certificate expired at ${expires}. ${fix}`);
    else if (days <= WARNING_DAYS)
      log.warn({ expires }, `This service's certificate expires at ${expires}. ${fix}`);
    if (unusable) log.warn(`The key folder cannot be used, so the keys read earlier stay. ${unusable}`);
  }

  /** Returns why the folder's keys cannot be used, if they cannot. */
  private reload(log: Logger): string | undefined {
    let read: Identity;
    try {
      read = readIdentity(this.folder, this.role);
    } catch (error) {
      return (error as Error).message;
    }
    if (read.ca === this.ca && read.cert === this.cert && read.key === this.key) return undefined;
    this.identity = read;
    this.emit("renewed");
    log.info({ expires: expiryOfIdentity(read) }, "Took up new keys.");
    return undefined;
  }
}
