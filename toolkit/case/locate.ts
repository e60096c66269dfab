import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../lib/errors.js";
import { packageRoot } from "../../lib/package.js";
import { quote } from "../../lib/tables/names.js";

const BUNDLED = join(packageRoot, "cases");

/** The folder of a case. A folder of that name wins over a bundled case, unless it holds no case. */
export function locateCase(nameOrFolder: string): string {
  if (holdsCase(nameOrFolder)) return nameOrFolder;
  const bundled = readdirSync(BUNDLED).filter((name) => holdsCase(join(BUNDLED, name)));
  if (bundled.includes(nameOrFolder)) return join(BUNDLED, nameOrFolder);
  if (!existsSync(nameOrFolder)) {
    throw new InputError(
      `There is no case ${JSON.stringify(nameOrFolder)}. Give a case folder, or a bundled case: ${bundled.join(", ")}.`,
    );
  }
  const kind = statSync(nameOrFolder).isDirectory()
    ? "holds no contract.yaml, gas/ or power/"
    : "is a file, and a case is a folder";
  const above = dirname(nameOrFolder);
  const fix = holdsCase(above)
    ? `Did you mean ${quote(above)}?`
    : 'Make a case with "gridpipe init" or "gridpipe import".';
  throw new InputError(`${nameOrFolder} ${kind}. ${fix}`);
}

function holdsCase(folder: string): boolean {
  return folder !== "" && ["contract.yaml", "gas", "power"].some((name) => existsSync(join(folder, name)));
}
