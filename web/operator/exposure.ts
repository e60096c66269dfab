import type { Exposure } from "../../lib/exposure/types.js";
import { alertBox } from "../console/alert.js";
import { get } from "../console/api.js";
import { EXPOSURE_TITLE, exposureParts } from "../report/sections/exposure.js";
import { box, button, type Child, note, present, section } from "../shared/dom.js";

/** What the run's latest days gave away. It takes a solver's time, so it waits to be asked for. */
export function exposure(run: string, daysDone: number): Child {
  if (daysDone === 0) return false;
  const failure = alertBox();
  const findings = box("");
  const measure = async () => {
    findings.replaceChildren(note("Measuring…"));
    const measured = await get<Exposure>(`v1/runs/${run}/exposure`).finally(() => findings.replaceChildren());
    findings.replaceChildren(...present(exposureParts(measured)));
  };
  return section(
    EXPOSURE_TITLE,
    box(
      "buttons",
      button("Measure exposure", () => failure.attempt(measure)),
    ),
    failure.element,
    findings,
  );
}
