import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { refuse } from "../../lib/errors.js";
import { type Exposure, exposureSchema } from "../../lib/exposure/types.js";

/** Only a result that was fetched from an operator has it. */
export const EXPOSURE_FILE = "exposure.json";

export function writeExposure(folder: string, exposure: Exposure): void {
  writeFileSync(join(folder, EXPOSURE_FILE), `${JSON.stringify(exposure, null, 2)}\n`);
}

export function readExposure(folder: string): Exposure | undefined {
  const file = join(folder, EXPOSURE_FILE);
  try {
    return existsSync(file) ? exposureSchema.parse(JSON.parse(readFileSync(file, "utf8"))) : undefined;
  } catch {
    return refuse({ file }, "The file is not as gridpipe wrote it.", "Remove it, or fetch the run again.");
  }
}
