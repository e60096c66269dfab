import { execFile } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../../lib/package.js";

export const MAIN = join(packageRoot, "dist/cli/main.js");

/** Runs the built command, as a user would. */
export function gridpipe(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, [MAIN, ...args], { maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}
