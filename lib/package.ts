import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const above = fileURLToPath(new URL("..", import.meta.url));

/** The folder that holds `package.json`, whether this file runs as source or from `dist`. */
export const packageRoot = existsSync(join(above, "package.json")) ? above : join(above, "..");

export const version: string = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;
