import type { Exposure } from "../../lib/exposure/types.js";
import type { ReportData } from "../../lib/report/data.js";
import { fillTemplate } from "../../lib/report/page.js";
import { runData } from "../../lib/report/run-data.js";
import type { RunResult } from "../../lib/run/result.js";
import { showReport } from "../report/report.js";
import { exposureSection } from "../report/sections/exposure.js";
import { box, button, el, note, present } from "../shared/dom.js";
import { alertBox } from "./alert.js";
import { get, SERVICE, send } from "./api.js";

/** The report of one run, or the comparison of several, from what the operators disclosed. */
export function reportView(ids: string[], query = ""): HTMLElement {
  const failure = alertBox();
  const downloads = box("buttons");
  const page = box("", note("Loading the results…"));
  const download = (label: string, name: string, content: () => Promise<Blob>) =>
    button(label, () => failure.attempt(async () => save(name, await content())));

  void failure.attempt(async () => {
    const loading = Promise.all(ids.map((id) => get<RunResult>(`v1/runs/${id}/result${query}`)));
    const results = await loading.finally(() => page.replaceChildren());
    if (results.some(({ summary }) => summary.days.length === 0))
      throw new Error("A run has finished no day yet.");
    if (!page.isConnected) return;
    const data: ReportData = { kind: "runs", runs: results.map((result) => runData(result)) };
    showReport(page, data);
    const report = async () => new Blob([fillTemplate(await (await send("console/template")).text(), data)]);
    const tables = async () => (await send(`v1/runs/${ids[0]}/result.zip${query}`)).blob();
    downloads.append(download("Save report", "report.html", report));
    if (ids.length === 1) downloads.append(download("Save tables", `${ids[0]}.zip`, tables));
    if (SERVICE === "orchestrator" || ids.length > 1 || query !== "") return;
    // An operator may have to solve for this, so the rest of its report does not wait.
    const exposure = await get<Exposure>(`v1/runs/${ids[0]}/exposure`);
    data.runs[0].exposure = exposure;
    page.lastElementChild?.before(...present([exposureSection(exposure)]));
  });
  return box(
    "",
    el("nav", { className: "spread" }, el("a", { href: "#" }, "← All runs"), downloads),
    failure.element,
    page,
  );
}

function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
