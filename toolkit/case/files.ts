import { readdirSync } from "node:fs";
import { join } from "node:path";
import { workbooksOf } from "../../lib/case/table-files.js";
import type { Side } from "../../lib/case/types.js";
import { POWER_HALF } from "../../services/eno/case/read.js";
import { GAS_HALF } from "../../services/gno/case/read.js";

/** The names in a half's folder that a copy of the case needs. A workbook that is not read stays behind. */
export function halfFiles(folder: string, side: Side): string[] {
  const text = readdirSync(join(folder, side)).filter((name) =>
    /^((settings|contract)\.yaml|\w+\.csv)$/i.test(name),
  );
  return [...text, ...workbooksOf(folder, side === "gas" ? GAS_HALF : POWER_HALF)];
}
