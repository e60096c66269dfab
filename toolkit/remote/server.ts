import { InputError } from "../../lib/errors.js";
import { readToken } from "../../lib/service/token.js";

/** A service's URL, and the file that holds its bearer token. */
export interface ServerAccess {
  server?: string;
  tokenFile?: string;
}

/** The link to the service failed, so trying again may help. */
export class Unreachable extends Error {}

/** A proxy answered that it cannot reach the service. */
export class BadGateway extends Unreachable {}

/** The service will not do what was asked. */
export class Refused extends InputError {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** A service's HTTP API. */
export class Server {
  private readonly base: URL;
  private readonly token: string;

  constructor({ server = "", tokenFile }: ServerAccess) {
    if (!/^https?:\/\//.test(server) || !URL.canParse(server)) {
      throw new InputError("Give --server a URL, such as http://127.0.0.1:8080.");
    }
    if (tokenFile === undefined)
      throw new InputError("--server needs --token-file, with that service's token.");
    this.base = new URL(server.endsWith("/") ? server : `${server}/`);
    this.token = readToken(tokenFile);
  }

  async get<T>(path: string, signal?: AbortSignal): Promise<T> {
    return this.read(await this.send(path, { signal }));
  }

  async post<T>(path: string, body: object = {}, headers?: Record<string, string>): Promise<T> {
    return this.read(await this.send(path, { method: "POST", body: JSON.stringify(body), headers }));
  }

  async send(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = {
      ...init.headers,
      authorization: `Bearer ${this.token}`,
      "content-type": "application/json",
    };
    const response = await fetch(new URL(path, this.base), { ...init, headers, redirect: "error" }).catch(
      () => {
        throw new Unreachable(`Cannot reach ${this.base}. Check the URL, and that the service is up.`);
      },
    );
    if (response.ok) return response;
    const { error = response.statusText } = (await response.json().catch(() => ({}))) as { error?: string };
    const wrongToken = "--token-file does not hold this service's token. Each service has its own.";
    const message = `${this.base} answered ${response.status}: ${response.status === 401 ? wrongToken : error}`;
    const { status } = response;
    if ([502, 503, 504].includes(status)) throw new BadGateway(`${message}.`);
    throw status < 500 && status !== 429 ? new Refused(message, status) : new Error(message);
  }

  private async read<T>(response: Response): Promise<T> {
    const body = await response.arrayBuffer().catch((cause) => {
      throw new Unreachable(`The answer from ${this.base} broke off.`, { cause });
    });
    return JSON.parse(new TextDecoder().decode(body));
  }
}
