import { EventSourceParserStream } from "eventsource-parser/stream";
import type { RunEvent } from "../../services/orchestrator/runs/orchestrator.js";

/** The token lasts as long as the tab, and travels only in the Authorization header. */
const KEY = "gridpipe-token";

export const session = {
  events: new EventTarget(),
  get signedIn(): boolean {
    return sessionStorage.getItem(KEY) !== null;
  },
  async signIn(token: string): Promise<void> {
    await send("v1/runs?limit=1", {}, token);
    sessionStorage.setItem(KEY, token);
    this.events.dispatchEvent(new Event("change"));
  },
  signOut(): void {
    sessionStorage.removeItem(KEY);
    this.events.dispatchEvent(new Event("change"));
  },
};

/** The service whose page this is. */
export const SERVICE = document.body.dataset.service ?? "orchestrator";

const REFUSED = `The ${SERVICE} refused this token.`;

export async function send(path: string, init: RequestInit = {}, token = sessionStorage.getItem(KEY) ?? "") {
  if (/[^ -~]/.test(token)) throw new Error(REFUSED);
  const headers = { ...init.headers, authorization: `Bearer ${token}` };
  const response = await fetch(path, { ...init, headers, cache: "no-store" }).catch(() => {
    throw new Error(`The ${SERVICE} does not answer.`);
  });
  if (response.ok) return response;
  if (response.status === 401) {
    if (session.signedIn) session.signOut();
    throw new Error(REFUSED);
  }
  const { error } = await response.json().catch(() => ({}));
  throw new Error(error ?? `The ${SERVICE} answered with status ${response.status}.`);
}

export async function get<T>(path: string): Promise<T> {
  return (await send(path)).json();
}

export async function post<T>(path: string, body: object = {}): Promise<T> {
  const headers = { "content-type": "application/json" };
  return (await send(path, { method: "POST", headers, body: JSON.stringify(body) })).json();
}

/** Passes on a run's events until it ends. `EventSource` cannot send a header, so this uses `fetch`. */
export async function follow(
  id: string,
  signal: AbortSignal,
  onEvent: (event: RunEvent) => void,
): Promise<void> {
  const { body } = await send(`v1/runs/${id}/events`, { signal });
  await body
    ?.pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .pipeTo(new WritableStream({ write: ({ data }) => onEvent(JSON.parse(data)) }));
}
