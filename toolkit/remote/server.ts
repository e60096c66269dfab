import { InputError } from "../../lib/errors.js";
import { readToken } from "../../lib/service/token.js";

/** A service's URL, and the file that holds its bearer token. */
export interface ServerAccess {
  server?: string;
  tokenFile?: string;
}

/** The link to the service failed, so trying again may help. */
export class Unreachable extends Error {}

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

  async get<T>(path: string): Promise<T> {
    return (await this.send(path)).json() as T;
  }

  async post<T>(path: string, body: object = {}): Promise<T> {
    return (await this.send(path, { method: "POST", body: JSON.stringify(body) })).json() as T;
  }

  async send(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = { authorization: `Bearer ${this.token}`, "content-type": "application/json" };
    const response = await fetch(new URL(path, this.base), { ...init, headers, redirect: "error" }).catch(
      () => {
        throw new Unreachable(`Cannot reach ${this.base}. Check the URL, and that the service is up.`);
      },
    );
    if (response.ok) return response;
    const { error = response.statusText } = (await response.json().catch(() => ({}))) as { error?: string };
    const wrongToken = "--token-file does not hold this service's token. Each service has its own.";
    const message = `${this.base} answered ${response.status}: ${response.status === 401 ? wrongToken : error}`;
    throw response.status < 500 && response.status !== 429 ? new InputError(message) : new Error(message);
  }
}
