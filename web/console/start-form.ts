import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import { box, el } from "../shared/dom.js";
import { METHOD_NAMES } from "../shared/words.js";
import { alertBox } from "./alert.js";
import { post } from "./api.js";

/** Starts one run for each method that is ticked. */
export function startForm(onStart: (run: RunRecord, compared: boolean) => void) {
  const failure = alertBox();
  const methods = Object.entries(METHOD_NAMES)
    .filter(([method]) => method !== "joint")
    .map(([method, name]) => ({
      method,
      name,
      tick: el("input", { type: "checkbox", checked: method === "co" }),
    }));
  const name = el("input", { maxLength: 100, placeholder: "none" });
  const live = el("input", { type: "checkbox" });
  const days = el("input", { type: "number", min: "1", value: "1", required: true });
  const lookAhead = el("input", { type: "number", min: "0", step: "any", placeholder: "none" });
  const gasVariant = el("input", { placeholder: "none" });
  const powerVariant = el("input", { placeholder: "none" });
  const gap = el("input", { type: "number", min: "0", max: "100", step: "any", placeholder: "automatic" });
  const demandResponse = el("input", { type: "checkbox" });
  const n1 = el("input", { type: "checkbox" });
  const submit = el("button", { className: "primary" });
  const field = (name: string, input: HTMLElement) => el("label", { className: "field" }, name, input);
  const element = el(
    "form",
    {},
    el(
      "fieldset",
      {},
      el("legend", {}, "Methods: tick several to compare them"),
      ...methods.map(({ method, name, tick }) => el("label", {}, tick, ` ${name} (${method})`)),
    ),
    box(
      "fields",
      field("Name", name),
      field("Days", days),
      field("Look-ahead, hours", lookAhead),
      field("Gas variant", gasVariant),
      field("Power variant", powerVariant),
      field("Gap, %", gap),
    ),
    box(
      "spread",
      box(
        "buttons",
        el("label", {}, demandResponse, " Demand response"),
        el("label", {}, n1, " N-1 security"),
        el("label", {}, live, " Live: each day waits until both operators are ready"),
      ),
      submit,
    ),
    failure.element,
  );

  let sending = false;
  const ticked = () => methods.filter(({ tick }) => tick.checked && !tick.disabled);
  const refresh = () => {
    submit.textContent = ticked().length > 1 ? "Start comparison" : "Start run";
    days.disabled = live.checked;
    submit.disabled = sending || ticked().length === 0;
  };
  const start = async () => {
    const chosen = ticked();
    const settings = {
      name: name.value.trim() || undefined,
      live: live.checked || undefined,
      days: live.checked ? undefined : days.valueAsNumber,
      lookAhead: lookAhead.valueAsNumber || undefined,
      gasVariant: gasVariant.value.trim() || undefined,
      powerVariant: powerVariant.value.trim() || undefined,
      gap: gap.value ? gap.valueAsNumber / 100 : undefined,
      demandResponse: demandResponse.checked,
      n1: n1.checked || undefined,
    };
    for (const { method } of chosen)
      onStart(await post("v1/runs", { ...settings, method }), chosen.length > 1);
  };
  element.onchange = refresh;
  element.onsubmit = async (event) => {
    event.preventDefault();
    sending = true;
    refresh();
    await failure.attempt(start);
    sending = false;
    refresh();
  };
  refresh();

  const allowAdmm = (allowed: boolean) => {
    for (const { tick } of methods.filter(({ method }) => method.startsWith("admm"))) {
      tick.disabled = !allowed;
      tick.title = allowed ? "" : "Both operators must switch ADMM on, and neither may require approval.";
    }
    refresh();
  };
  return { element, allowAdmm };
}
