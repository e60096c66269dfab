import { type Progress, STEPS } from "../../lib/run/progress.js";

export interface ProgressLine {
  show(progress: Progress): void;
  clear(): void;
}

/** Rewrites one line on standard error. It stays silent unless that is a terminal. */
export function statusLine(text: string): void {
  const { stderr } = process;
  if (stderr.isTTY) stderr.write(`\r\x1b[K${text.slice(0, (stderr.columns || 80) - 1)}`);
}

/** A status line that says what the run is doing. */
export function progressLine(label = ""): ProgressLine {
  return {
    show(progress) {
      if (progress.type !== "step") return;
      const round = progress.round > 1 ? `, round ${progress.round}` : "";
      statusLine(`${label}Day ${progress.day}${round}: ${STEPS[progress.step]}`);
    },
    clear: () => statusLine(""),
  };
}
