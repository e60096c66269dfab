// Bundles the report into one HTML template, and the console into the files that the orchestrator serves.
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
const [report, app] = await Promise.all([bundle("report"), bundle("console")]);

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

const served = distFolder("services/orchestrator/console");
copyFileSync(join(web, "console/index.html"), join(served, "index.html"));
writeFileSync(join(served, "console.js"), app.script);
writeFileSync(join(served, "console.css"), app.style);
