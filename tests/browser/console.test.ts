import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { deploy } from "../support/deployment.js";
import { scratch } from "../support/folders.js";
import { shortCase } from "../support/short-case.js";
import { describeBrowser, picture, visit } from "./browser.js";

describeBrowser("the console", () => {
  let system;
  beforeAll(async () => {
    system = await deploy(shortCase(), { eno: ["--disclose", "full"] });
  });
  afterAll(() => system?.close());

  const token = () => readFileSync(system.orchestrator.tokenFile, "utf8").trim();
  async function signIn(text = token()) {
    const opened = await visit(system.orchestrator.url);
    await opened.page.getByLabel("Token").fill(text);
    await opened.page.getByRole("button", { name: "Sign in" }).click();
    return opened;
  }

  test("a wrong token is refused", async () => {
    const { page } = await signIn("wrong");
    expect(await page.getByRole("alert").textContent()).toBe("The orchestrator refused this token.");
    expect(await page.getByRole("button", { name: "Start run" }).count()).toBe(0);
  });

  test("starts a comparison, follows it, opens and saves reports, cancels and resumes", async () => {
    const { page, problems } = await signIn();
    const urls = [];
    page.on("request", (request) => urls.push(request.url()));
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    await page.getByText("discloses: totals").waitFor();
    expect(await page.locator(".tile .badge").allTextContents()).toEqual(["up", "up"]);

    await page.getByLabel("decoupled operation").check();
    await page.getByLabel("Days", { exact: true }).fill("2");
    await press("Start comparison");
    await page.locator(".run[data-state=done]").nth(1).waitFor();
    await page.getByRole("button", { name: "Add a day" }).first().click();
    await page.getByText("3 of 3 days").waitFor();
    await page.getByRole("button", { name: "Add a day" }).nth(1).click();
    await page.getByText("3 of 3 days").nth(1).waitFor();
    await press("Compare ticked runs");
    expect(await page.locator("header .answer").textContent()).toMatch(
      /best: the electricity cost is [\d,]+ over 3 days/,
    );

    await page.getByRole("link", { name: "All runs" }).click();
    await page.getByRole("link", { name: "Open report" }).first().click();
    await page.getByRole("slider").fill("5");
    expect(await page.locator("output").textContent()).toBe("Day 2, hour 2");
    await picture(page, "Supply against load");
    const notice = await page.locator(".notice:visible").textContent();
    expect(notice).toContain("The gas operator disclosed only its totals");
    expect(notice).toContain("without the power network data");

    const [download] = await Promise.all([page.waitForEvent("download"), press("Save report")]);
    const file = join(scratch(), "report.html");
    await download.saveAs(file);
    const saved = await visit(pathToFileURL(file).href);
    await picture(saved.page, "Supply against load");

    await page.getByRole("link", { name: "All runs" }).click();
    await page.getByLabel("Days", { exact: true }).fill("3000");
    await press("Start run");
    await page.getByText("The GNO dispatches gas").waitFor();
    await press("Cancel");
    await press("Resume");
    await page.locator(".run[data-state=running]").waitFor();
    await press("Cancel");
    await page.locator(".run[data-state=cancelled]").waitFor();

    expect(urls.filter((url) => url.includes(token()))).toEqual([]);
    expect([...problems, ...saved.problems]).toEqual([]);
  });

  test("shows whom a run is waiting for", async () => {
    await system.eno.stop();
    await system.start({});
    const { page } = await signIn();
    const run = page.locator(".run[data-state=waiting]");
    expect(await run.locator(".notice:visible").textContent()).toMatch(
      /^Waiting for the ENO since .*: it does not answer/,
    );
    await run.getByRole("button", { name: "Cancel" }).click();
    await run.waitFor({ state: "detached" });
  });
});
