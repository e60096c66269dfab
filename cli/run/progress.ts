import { type Progress, STEPS } from "../../lib/run/progress.js";

export interface ProgressLine {
  show(progress: Progress): void;
  clear(): void;
}

/** One line on standard error that says what the run is doing. It stays silent unless that is a terminal. */
export function progressLine(label = ""): ProgressLine {
  const { stderr } = process;
  const write = (text: string) =>
    stderr.isTTY && stderr.write(`\r\x1b[K${text.slice(0, (stderr.columns || 80) - 1)}`);
  return {
    show(progress) {
      if (progress.type !== "step") return;
      const round = progress.round > 1 ? `, round ${progress.round}` : "";
      write(`${label}Day ${progress.day}${round}: ${STEPS[progress.step]}`);
    },
    clear: () => write(""),
  };
}
