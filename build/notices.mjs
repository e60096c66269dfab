import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licences of the packages in a bundle, as one comment. The metafile's paths start from `root`. */
export function notices({ inputs }, root) {
  const folders = Object.keys(inputs).map((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0]);
  const texts = [...new Set(folders.filter(Boolean))].sort().flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((name) => /^(LICEN[CS]E|NOTICE)(\.\w+)?$/i.test(name))
      .map((name) => `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(join(root, folder, name))}`),
  );
  return `/*! Bundled libraries\n\n${texts.join("\n\n").replaceAll("*/", "* /").replaceAll("\r", "")}*/\n`;
}
