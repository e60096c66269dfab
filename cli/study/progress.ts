import type { StudyProgress } from "../../toolkit/study/study.js";
import { formatNumber, printable } from "../../toolkit/text/table.js";
import { statusLine } from "../run/progress.js";

/** Where standard error is no terminal, a line is written at most this often. */
const LOG_EVERY_MS = 10_000;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 90 * 60 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 1)} h`;
}

/** Shows how far a study has come and the time left, with notices on lines of their own. */
export function studyDisplay() {
  let logged = performance.now();
  return {
    onProgress({ stage, done, total, secondsLeft }: StudyProgress): void {
      const count = `${formatNumber(done)} of ${formatNumber(total)} scenarios ${stage === "checking" ? "checked" : "done"}`;
      const text = secondsLeft ? `${count}, about ${duration(secondsLeft)} left` : count;
      const begins = stage === "running" && secondsLeft === undefined;
      if (process.stderr.isTTY) statusLine(text);
      else if (begins || performance.now() - logged > LOG_EVERY_MS) {
        console.error(text);
        logged = performance.now();
      }
    },
    onNotice(notice: string): void {
      statusLine("");
      console.error(printable(notice));
    },
  };
}
