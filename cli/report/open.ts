import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../../lib/errors.js";

export const OPEN_FLAG = ["--open", "show report.html in your browser"] as const;

/** Writes the report of a result that is already safe on disk, so a refusal is only a warning. */
export function announceReport(write: () => string, open = false): void {
  try {
    const file = write();
    console.error(`Its report is ${file}`);
    if (open) void openReport(file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`No report was written. ${error.message}`);
  }
}

export async function openReport(file: string): Promise<void> {
  const { default: open } = await import("open");
  const url = pathToFileURL(resolve(file)).href;
  const warn = () => console.error(`No browser could be started. Open ${url} yourself.`);
  await open(url).then((browser) => browser.on("error", warn), warn);
}
