import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gridpipe } from "../support/cli.js";
import { scratch } from "../support/folders.js";
import { shortCase } from "../support/short-case.js";

// With no desktop, xdg-open starts the program in BROWSER.
test.runIf(process.platform === "linux")("--open hands the report to the browser", async () => {
  const cwd = scratch();
  const [BROWSER, opened] = [join(cwd, "browser"), join(cwd, "opened")];
  writeFileSync(BROWSER, `#!/bin/sh\necho "$1" > "${opened}"\n`, { mode: 0o755 });
  const env = { PATH: process.env.PATH, BROWSER };
  expect(await gridpipe(["run", shortCase(), "--out", "trial", "--open"], { cwd, env })).toMatchObject({
    code: 0,
  });
  await expect
    .poll(() => readFileSync(opened, "utf8"), { timeout: 60_000 })
    .toContain(join(cwd, "trial/report.html"));
});
