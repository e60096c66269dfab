// Bundles the command and the local operators' process from what `tsc` wrote. A local run starts three processes,
// and loading their hundreds of modules one by one takes longer than solving a small day.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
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

/** Each module keeps its own address, so that it finds solver threads and other files where `tsc` put them. */
const ownAddress = {
  name: "own-address",
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const built = relative(outdir, path).replaceAll("\\", "/");
      if (built.includes("node_modules/")) return undefined;
      const address = `new URL(${JSON.stringify(built)}, import.meta.url).href`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", address) };
    });
  },
};

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: ["dist/cli/program.js", "dist/toolkit/local/operator-process.js"],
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
  plugins: [ownAddress],
  // The CommonJS packages call `require` for Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  legalComments: "none",
  metafile: true,
});
writeFileSync(join(outdir, "NOTICES.txt"), notices(metafile, root));
