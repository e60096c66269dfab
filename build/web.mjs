// Bundles the report into one HTML template, and the console and the operators' page into the files that are served.
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { notices } from "./notices.mjs";

const web = fileURLToPath(new URL("../web", import.meta.url));

async function bundle(page) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: web,
    entryPoints: [`${page}/main.ts`, `${page}/style.css`],
    outdir: page,
    bundle: true,
    minify: true,
    target: "es2022",
    legalComments: "none",
    metafile: true,
    write: false,
  });
  const output = (extension) => outputFiles.find(({ path }) => path.endsWith(extension)).text;
  return { script: notices(metafile, web) + output(".js"), style: output(".css") };
}

function distFolder(path) {
  const folder = join(web, "../dist", path);
  mkdirSync(folder, { recursive: true });
  return folder;
}

const hash = (text) => `sha256-${createHash("sha256").update(text).digest("base64")}`;
const report = await bundle("report");

const parts = {
  SCRIPT_HASH: hash(report.script),
  STYLE_HASH: hash(report.style),
  "<!-- script -->": `<script>${report.script}</script>`,
  "<!-- style -->": `<style>${report.style}</style>`,
};
const page = readFileSync(join(web, "report/index.html"), "utf8");
writeFileSync(
  join(distFolder("lib/report"), "template.html"),
  page.replace(new RegExp(Object.keys(parts).join("|"), "g"), (name) => parts[name]),
);

for (const [name, folder] of [
  ["console", "services/orchestrator/console"],
  ["operator", "lib/live/page"],
]) {
  const [served, { script, style }] = [distFolder(folder), await bundle(name)];
  copyFileSync(join(web, name, "index.html"), join(served, "index.html"));
  writeFileSync(join(served, "console.js"), script);
  writeFileSync(join(served, "console.css"), style);
}
