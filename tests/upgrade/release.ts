/** Builds the released commit from git history, once, and has its command write a result folder of each kind. */
import { execFile, execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { packageRoot } from "../../lib/package.js";

const COMMIT = "5386dea";
const RELEASE = process.env.GRIDPIPE_RELEASE ?? join(packageRoot, ".cache", COMMIT);

export const RELEASED_MAIN = join(RELEASE, "dist/cli/main.js");
export const RELEASED_CASE = join(RELEASE, "cases/six-bus");
export const METHODS = ["co", "do", "shared"];
export const SETTINGS = { gasVariant: "congested", days: 2 };

const DAYS = ["--days", String(SETTINGS.days)];
const GAS = ["--gas-variant", SETTINGS.gasVariant, ...DAYS];

/** The released command that writes each result folder. */
export const RESULTS = {
  ...Object.fromEntries([...METHODS, "joint"].map((method) => [method, ["run", "--method", method, ...GAS]])),
  gas: ["gas", ...GAS],
  power: ["power", ...DAYS],
};

function build() {
  const archive = spawnSync("git", ["archive", COMMIT], { cwd: packageRoot, maxBuffer: 2 ** 28 });
  if (archive.status !== 0) {
    throw new Error(
      `Commit ${COMMIT} is not in this checkout. Run \`git fetch --unshallow\`, or name a built copy in GRIDPIPE_RELEASE.`,
    );
  }
  // Only a finished build gets the final name.
  const cwd = `${RELEASE}.partial`;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  execFileSync("tar", ["-x"], { cwd, input: archive.stdout });
  execFileSync("npm", ["ci", "--ignore-scripts", "--prefer-offline", "--no-audit"], { cwd });
  execFileSync("npm", ["run", "build"], { cwd });
  renameSync(cwd, RELEASE);
}

export async function setup({ provide }) {
  if (!existsSync(RELEASED_MAIN)) build();
  const results = mkdtempSync(join(tmpdir(), "gridpipe-test-"));
  await Promise.all(
    Object.entries(RESULTS).map(([name, command]) =>
      promisify(execFile)(process.execPath, [
        RELEASED_MAIN,
        ...command,
        RELEASED_CASE,
        "--out",
        join(results, name),
      ]),
    ),
  );
  provide("releasedResults", results);
  return () => rmSync(results, { recursive: true });
}
