import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { InputError } from "../../lib/errors.js";
import { SIDES } from "../../lib/results/tables.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { MIB, readText } from "../../lib/tables/text.js";
import { checkCase } from "../case/check.js";
import { halfFiles } from "../case/files.js";
import type { Axis } from "./axis.js";

/** The variant that a point's cells go into when the run names none. */
const VARIANT = "sweep";

type Tree = Map<unknown, unknown>;

/** A copy of the tree with one value set. Keys match as text, since YAML reads the id `4` as a number. */
function withValue(tree: unknown, [key, ...rest]: string[], value: number): Tree {
  const copy: Tree = new Map(tree instanceof Map ? tree : []);
  const known = [...copy.keys()].find((each) => String(each) === key) ?? key;
  return copy.set(known, rest.length === 0 ? value : withValue(copy.get(known), rest, value));
}

function copyCase(from: string, to: string): void {
  for (const side of SIDES) mkdirSync(join(to, side), { recursive: true });
  const halves = SIDES.flatMap((side) => halfFiles(from, side).map((name) => join(side, name)));
  for (const path of ["contract.yaml", ...halves]) {
    if (statSync(join(from, path), { throwIfNoEntry: false })?.isFile())
      writeFileSync(join(to, path), readFileSync(join(from, path)));
  }
}

/** Writes a copy of the case with one point's values in it, checks it, and returns the settings that run it. */
export function writePoint(
  caseFolder: string,
  copy: string,
  base: RunSettings,
  axes: Axis[],
  values: number[],
): RunSettings {
  copyCase(caseFolder, copy);
  const settings = { ...base };
  for (const [index, { side, path, isSetting }] of axes.entries()) {
    const file = join(copy, side, "settings.yaml");
    const key = `${side}Variant` as const;
    if (!isSetting) settings[key] ??= VARIANT;
    const place = isSetting ? path : ["variants", settings[key] ?? VARIANT, ...path];
    writeFileSync(
      file,
      stringify(withValue(parse(readText(file, MIB), { mapAsMap: true }), place, values[index])),
    );
  }
  try {
    checkCase(copy, settings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const point = axes.map(({ name }, index) => `${name}=${values[index]}`).join(" and ");
    throw new InputError(
      error.problems.map(({ cause, fix }) => `With ${point}: ${cause} ${fix}`).join("\n") || error.message,
    );
  }
  return settings;
}
