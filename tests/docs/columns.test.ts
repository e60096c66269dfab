import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { declaredFiles } from "../../build/declared.mjs";
import { packageRoot } from "../../lib/package.js";

test.each([...declaredFiles()])("%s follows the declarations: run `npm run components`", (path, text) => {
  expect(readFileSync(join(packageRoot, path), "utf8")).toBe(text);
});
