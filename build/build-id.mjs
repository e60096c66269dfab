// Writes a digest of the sources that a study's results depend on, which tells two builds of one version apart.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const sources = ["lib", "services", "toolkit"]
  .flatMap((folder) =>
    readdirSync(new URL(folder, root), { recursive: true }).map(
      (path) => `${folder}/${path.replaceAll("\\", "/")}`,
    ),
  )
  .filter((path) => path.endsWith(".ts"))
  .sort();

const hash = createHash("sha256");
// A checkout on Windows may have other line ends.
for (const path of sources)
  hash.update(`${path}\0${readFileSync(new URL(path, root), "utf8").replaceAll("\r\n", "\n")}\0`);
writeFileSync(new URL("dist/build-id", root), hash.digest("hex").slice(0, 12));
