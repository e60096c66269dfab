/** A YAML file of a case as plain data. Every value stays text, as the case's reader takes it. */
import { Setting } from "../../lib/case/setting.js";
import { readYaml, type YamlNode } from "../../lib/case/yaml.js";
import { looseName } from "../../lib/tables/names.js";
import { Problems } from "../../lib/tables/problems.js";
import type { Calendar } from "../../lib/time/period.js";
import { CALENDAR_KEYS, readCalendar } from "../../lib/time/read-calendar.js";

export type Tree = string | Tree[] | Keys;
export type Keys = { [key: string]: Tree };

export function readTree(file: string): Keys {
  return asKeys(treeOf(readYaml(file)));
}

function treeOf({ text = "", items, pairs }: YamlNode): Tree {
  if (items) return items.map(treeOf);
  if (!pairs) return text;
  const merged = pairs.flatMap(({ key, value }) => (key === "<<" ? (value.items ?? [value]) : []));
  return Object.fromEntries([
    ...merged.toReversed().flatMap((node) => Object.entries(asKeys(treeOf(node)))),
    ...pairs.filter(({ key }) => key !== "<<").map(({ key, value }) => [key, treeOf(value)]),
  ]);
}

function nodeOf(tree: Tree): YamlNode {
  const place = { line: 1, size: 1 };
  if (typeof tree === "string") return { ...place, text: tree };
  if (Array.isArray(tree)) return { ...place, items: tree.map(nodeOf) };
  const pairs = Object.entries(tree).map(([key, value]) => ({ key, line: 1, value: nodeOf(value) }));
  return { ...place, pairs };
}

export function asKeys(tree: Tree | undefined): Keys {
  return typeof tree === "object" && !Array.isArray(tree) ? tree : {};
}

/** Keys match as the reader matches them, whatever their case and spacing. */
function spellingIn(keys: Keys, key: string): string | undefined {
  return Object.hasOwn(keys, key)
    ? key
    : Object.keys(keys).find((each) => looseName(each) === looseName(key));
}

export function valueAt(tree: Tree | undefined, ...path: string[]): Tree | undefined {
  return path.reduce((inner: Tree | undefined, key) => {
    const spelling = spellingIn(asKeys(inner), key);
    return spelling === undefined ? undefined : asKeys(inner)[spelling];
  }, tree);
}

export function textAt(tree: Tree | undefined, ...path: string[]): string {
  const value = valueAt(tree, ...path);
  return typeof value === "string" ? value : "";
}

export function listAt(tree: Tree, key: string): Tree[] {
  const value = valueAt(tree, key);
  return Array.isArray(value) ? value : [];
}

/** A copy of the tree with one value set. */
export function withValue(tree: Tree | undefined, [key, ...rest]: string[], value: Tree): Keys {
  const keys = asKeys(tree);
  const inner = rest.length === 0 ? value : withValue(valueAt(keys, key), rest, value);
  return { ...keys, [spellingIn(keys, key) ?? key]: inner };
}

export function calendarOf(contract: Keys): Calendar {
  const problems = new Problems();
  const terms = Object.fromEntries(CALENDAR_KEYS.map((key) => [key, valueAt(contract, key) ?? ""]));
  const setting = new Setting(nodeOf(terms), { file: "contract.yaml" }, problems);
  const calendar = readCalendar(setting.keys(...CALENDAR_KEYS));
  problems.throwIfAny();
  return calendar;
}
