import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { packageRoot } from "../package.js";

export const TEMPLATE = "lib/report/template.html";

/** A file that build/web.mjs wrote, by its path under `dist`. */
export function readAsset(path: string): string {
  const file = join(packageRoot, "dist", path);
  if (!existsSync(file)) throw new InputError(`${file} is missing. Make it with \`npm run build\`.`);
  return readFileSync(file, "utf8");
}
