import { isIP } from "node:net";
import { InputError } from "../../lib/errors.js";

export interface QueueAddress {
  /** `redis://HOST`, or `rediss://HOST` for TLS. It may name a user, a port and a database's number. */
  url: string;
  password?: string;
}

/** The options of a connection. No message repeats the URL, since a mistyped one may hold a password. */
export function readAddress({ url: text, password }: QueueAddress) {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.password) {
    throw new InputError(
      "The queue's URL holds a password, which other users of this machine could see. Give it with --password-file or in GRIDPIPE_REDIS_PASSWORD.",
    );
  }
  if (!url || !/^rediss?:\/\/([\w.-]+@)?[^@/?#]+(\/\d*)?$/.test(url.href))
    throw new InputError(
      "Give the queue as redis://HOST or rediss://HOST, or in full as redis://USER@HOST:PORT/DATABASE.",
    );
  const host = url.hostname.replace(/^\[(.*)\]$/, "$1");
  return {
    host,
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: url.username || undefined,
    password,
    tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
  };
}
