import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, describe } from "vitest";

const onPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
const executablePath = process.env.GRIDPIPE_CHROMIUM ?? onPath.find((path) => existsSync(path));

/** Skips where there is no Chromium, except in CI, where that must fail. */
export const describeBrowser = describe.skipIf(!executablePath && !process.env.CI);

let browser;
afterAll(() => browser?.close());

/** `problems` gathers errors, dialogs and requests to anywhere but `home`, which are also blocked. */
export async function visit(url, { home = url, width = 1280 } = {}) {
  browser ??= await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  page.setDefaultTimeout(120_000);
  const problems = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(`dialog ${dialog.message()}`) && dialog.dismiss());
  await page.route(
    (request) => !request.href.startsWith(home),
    (route) => problems.push(`request ${route.request().url()}`) && route.abort(),
  );
  await page.goto(url);
  return { page, problems };
}

/** The pixels of a chart, once it is drawn. */
export function picture(page, name) {
  return page
    .getByRole("img", { name, exact: true })
    .locator("canvas")
    .first()
    .evaluate((canvas) => canvas.toDataURL());
}
