import { box, el, note } from "../shared/dom.js";
import { alertBox } from "./alert.js";
import { session } from "./api.js";
import { dashboard } from "./dashboard.js";
import { reportView } from "./report-view.js";

let leaving = new AbortController();

function route(): void {
  leaving.abort();
  leaving = new AbortController();
  document.title = "gridpipe console";
  const ids = location.hash.match(/^#report\/([\da-f,-]+)$/)?.[1].split(",");
  let view: HTMLElement;
  if (!session.signedIn) view = signIn();
  else view = ids ? reportView(ids) : dashboard(leaving.signal);
  document.querySelector("main")?.replaceChildren(view);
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
  const hint = note("Paste the orchestrator's token. It stays in this tab.");
  return el(
    "section",
    { className: "sign-in" },
    el("h1", {}, "gridpipe console"),
    hint,
    form,
    failure.element,
  );
}

addEventListener("hashchange", route);
session.events.addEventListener("change", route);
route();
