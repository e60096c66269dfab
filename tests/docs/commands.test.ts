import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { codeBlocks, readPage } from "../support/code-blocks.js";
import { describeShared, SHARED, scratch } from "../support/folders.js";
import { terminal } from "./terminal.js";

const PAGES = [
  "README.md",
  "ops/README.md",
  ...readdirSync(join(packageRoot, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

/** These need Docker, a second terminal or files of their own, and other tests follow them. */
const APART = ["ops/README.md", "docs/deployment.md", "docs/tutorial.md", "docs/import.md"];

/** Blocks that install, test or benchmark the checkout cannot run inside its tests. */
const commandsOf = (page) => codeBlocks(readPage(page), "sh").filter((block) => !/\bnp[mx] /.test(block));

async function follow(blocks, cwd = scratch()) {
  const shell = terminal(cwd);
  onTestFinished(() => void shell.close());
  return shell.type(blocks.join(""));
}

test.each(PAGES.filter((page) => !APART.includes(page) && commandsOf(page).length > 0))(
  "the commands of %s succeed",
  async (page) => expect(await follow(commandsOf(page))).toContain("Its report is"),
);

test("`npm start` prints the README's figures", async () => {
  const { start } = JSON.parse(readPage("package.json")).scripts;
  const output = await follow([start.replace("node dist/cli/main.js", "gridpipe")]);
  const printed = /^Electricity cost \(\$\) +(.*)/m.exec(output)[1].split(/ +/);
  const stated = [...readPage("README.md").matchAll(/^\| `\w+`: .* \| \$([\d,]+) \|/gm)].map((row) => row[1]);
  expect(stated).toHaveLength(3);
  const dollars = (text) => Number(text.replaceAll(",", ""));
  for (const [i, cost] of stated.entries()) expect(dollars(printed[i]) / dollars(cost)).toBeCloseTo(1, 4);
});

describeShared("docs/import.md", () => {
  test("its commands succeed", async () => {
    const cwd = scratch();
    cpSync(join(SHARED, "data/pglib-opf/pglib_opf_case118_ieee.m"), join(cwd, "case118.m"));
    cpSync(join(SHARED, "data/gaspowermodels"), cwd, { recursive: true });
    cpSync(join(packageRoot, "docs/tutorial"), cwd, { recursive: true });
    expect(await follow(commandsOf("docs/import.md"), cwd)).toContain("Wrote northeast");
  });
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (file) =>
    [...readPage(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...readPage(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return !existsSync(join(packageRoot, file)) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the package holds every page, and every file that a page links to", () => {
  // A copy with no scripts, since packing would otherwise rebuild dist/ under the other tests.
  const cwd = scratch();
  const { scripts: _, ...manifest } = JSON.parse(readPage("package.json"));
  writeFileSync(join(cwd, "package.json"), JSON.stringify(manifest));
  const links = PAGES.flatMap((page) =>
    [...readPage(page).matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, path]) => posix.join(page, "..", path)),
  );
  const wanted = [...new Set([...PAGES, ...links])];
  for (const path of wanted) cpSync(join(packageRoot, path), join(cwd, path), { recursive: true });

  const [{ files }] = JSON.parse(
    execFileSync("npm", ["pack", "--dry-run", "--json"], { cwd, encoding: "utf8" }),
  );
  const isPacked = (link) =>
    files.some(({ path }) => path === link || path.startsWith(posix.join(link, "/")));
  expect(wanted.filter((link) => !isPacked(link))).toEqual([]);
});
