import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../lib/package.js";

/** The shell blocks under one heading of a page, so that tests run the very commands that users read. */
export function shellBlocks(page: string, heading: string) {
  const sections = readFileSync(join(packageRoot, page), "utf8").split(/^#{2,} /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`)) ?? "";
  const blocks = [...section.matchAll(/^```sh\n(.*?)^```/gms)].map((match) => match[1]);
  if (blocks.length === 0) throw new Error(`${page} has no commands under "${heading}".`);
  return blocks;
}
