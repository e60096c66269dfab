import { box, button, el, note } from "../shared/dom.js";
import { alertBox } from "./alert.js";
import { SERVICE, session } from "./api.js";
import { reportView } from "./report-view.js";

const TITLE = document.title;
const REFRESH_MS = 3000;

/** Runs a service's page: signing in, reports, and otherwise `view`, which lives until its signal aborts. */
export function startPage(view: (signal: AbortSignal) => HTMLElement): void {
  let leaving = new AbortController();
  const route = () => {
    leaving.abort();
    leaving = new AbortController();
    document.title = TITLE;
    const [, ids, query] = location.hash.match(/^#report\/([\da-f,-]+)(\?to=\d+&version=\d+)?$/) ?? [];
    let shown: HTMLElement;
    if (!session.signedIn) shown = signIn();
    else shown = ids ? reportView(ids.split(","), query) : view(leaving.signal);
    document.querySelector("main")?.replaceChildren(shown);
  };
  addEventListener("hashchange", route);
  session.events.addEventListener("change", route);
  route();
}

export function masthead(): HTMLElement {
  return el(
    "nav",
    { className: "spread" },
    el("h1", {}, TITLE),
    button("Sign out", () => session.signOut()),
  );
}

/** Refreshes now, and again every few seconds. */
export async function keepCurrent(signal: AbortSignal, refresh: () => Promise<void>): Promise<void> {
  if (signal.aborted) return;
  await refresh();
  setTimeout(() => keepCurrent(signal, refresh), REFRESH_MS);
}

function signIn(): HTMLElement {
  const failure = alertBox();
  // The field has no name, so even a form that a browser sent by itself would put no token in a URL.
  const token = el("input", {
    type: "password",
    required: true,
    autofocus: true,
    autocomplete: "current-password",
  });
  const form = el(
    "form",
    {},
    box("fields", el("label", { className: "field" }, "Token", token)),
    el("button", { className: "primary" }, "Sign in"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    void failure.attempt(() => session.signIn(token.value.trim()));
  };
  const hint = note(`Paste the ${SERVICE}'s token. It stays in this tab.`);
  return el("section", { className: "sign-in" }, el("h1", {}, TITLE), hint, form, failure.element);
}
