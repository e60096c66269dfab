import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { MAIN } from "../support/cli.js";
import { scratch } from "../support/folders.js";

const DONE = "-- the commands are done --";

/** A shell with `gridpipe` on its path. It keeps its folder, variables and jobs, and ends at the first failure. */
export function terminal(cwd) {
  const bin = scratch();
  writeFileSync(join(bin, "gridpipe"), `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`, {
    mode: 0o755,
  });
  const shell = spawn("bash", ["-e"], {
    cwd,
    env: { ...process.env, PATH: bin + delimiter + process.env.PATH },
  });
  const lines = createInterface(shell.stdout)[Symbol.asyncIterator]();
  shell.stdin.write("exec 2>&1; trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n");
  return {
    /** Returns all that the commands print. */
    async type(commands) {
      shell.stdin.write(`${commands}\necho "${DONE}"\n`);
      let output = "";
      for (;;) {
        const { value, done } = await lines.next();
        if (done) throw new Error(`These commands failed:\n${commands}\n${output}`);
        if (value === DONE) return output;
        output += `${value}\n`;
      }
    },
    close: () => shell.stdin.end(),
  };
}
