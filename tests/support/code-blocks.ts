import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../lib/package.js";

export const readPage = (page: string) => readFileSync(join(packageRoot, page), "utf8");

export function codeBlocks(text: string, language: string) {
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map((match) => match[1]);
}

/** The shell blocks under one heading of a page, so that tests run the very commands that users read. */
export function shellBlocks(page: string, heading: string) {
  const sections = readPage(page).split(/^#{2,} /m);
  const blocks = codeBlocks(sections.find((text) => text.startsWith(`${heading}\n`)) ?? "", "sh");
  if (blocks.length === 0) throw new Error(`${page} has no commands under "${heading}".`);
  return blocks;
}
