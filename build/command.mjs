// Bundles the command, the local operators' process and its threads from what `tsc` wrote. A local run
// starts three processes, and loading their hundreds of modules one by one takes longer than solving a small day.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, posix, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { notices } from "./notices.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const outdir = join(root, "dist/bundle");

/** These find files beside their own, or only services and queues load them. */
const EXTERNAL = [
  "bullmq",
  "ioredis",
  "highs",
  "jsonc-parser",
  "libsql",
  "piscina",
  "open",
  "fastify",
  "@fastify/*",
  "fastify-type-provider-zod",
  "prom-client",
  "grpc-health-check",
  "@grpc/reflection",
];

/** What a local operator's solver threads load. */
const THREAD = "lib/threads/thread.js";
const JOBS = ["gno/server", "gno/admm", "eno/server", "eno/admm"].map(
  (folder) => `services/${folder}/jobs.js`,
);

/** Each module keeps its own address, so that it finds other files where `tsc` put them. */
function ownAddress(rewrite) {
  return {
    name: "own-address",
    setup({ onLoad }) {
      onLoad({ filter: /\.js$/ }, ({ path }) => {
        const built = relative(outdir, path).replaceAll("\\", "/");
        if (built.includes("node_modules/")) return undefined;
        const address = `new URL(${JSON.stringify(built)}, import.meta.url).href`;
        return { contents: rewrite(readFileSync(path, "utf8"), built, address) };
      });
    },
  };
}

const inPlace = (text, _, address) => text.replaceAll("import.meta.url", address);

/** A module's name in the bundle, where all files lie in one folder. */
const flat = (module) => module.replaceAll("/", "-");

/** The program with its most used command alone, which then shares no chunks with the others. */
const onlyRun = (text, built, address) =>
  inPlace(text, built, address).replace(/`\.\/commands\/.*?`/, '"./commands/run.js"');

function withBundledThreads(text, built, address) {
  const jobs = flat(posix.join("bundle", built, "../jobs.js"));
  return inPlace(text, built, address)
    .replaceAll(`new URL("jobs.js", ${address})`, `new URL("${jobs}", import.meta.url)`)
    .replaceAll(`dist/${THREAD}`, `dist/bundle/${flat(THREAD)}`);
}

/** Each process and thread is bundled apart. Chunks that all of them share would be many and small. */
function bundle(entryPoints, rewrite) {
  return build({
    absWorkingDir: root,
    entryPoints,
    entryNames: "[name]",
    outdir,
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    external: EXTERNAL,
    plugins: [ownAddress(rewrite)],
    // The CommonJS packages call `require` for Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    legalComments: "none",
    metafile: true,
  });
}

rmSync(outdir, { recursive: true, force: true });
const threads = [THREAD, ...JOBS].map((module) => ({
  in: `dist/${module}`,
  out: basename(flat(module), ".js"),
}));
const bundles = [
  await bundle(["dist/cli/program.js"], inPlace),
  await bundle([{ in: "dist/cli/program.js", out: "run-program" }], onlyRun),
  await bundle(["dist/toolkit/local/operator-process.js"], withBundledThreads),
  await bundle(threads, inPlace),
];
const inputs = Object.assign({}, ...bundles.map(({ metafile }) => metafile.inputs));
writeFileSync(join(outdir, "NOTICES.txt"), notices({ inputs }, root));
