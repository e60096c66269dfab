import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { deploy } from "../support/deployment.js";
import { AUTUMN, forecast } from "../support/live-week.js";
import { caseOf } from "../support/small-case.js";
import { describeBrowser, picture, visit } from "./browser.js";

async function signIn({ url, tokenFile }) {
  const { page, problems } = await visit(url);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  await page.getByLabel("Token").fill(readFileSync(tokenFile, "utf8").trim());
  await press("Sign in");
  return { page, problems, press, sees: (text) => page.getByText(text).first().waitFor() };
}

describeBrowser("the operators' pages", () => {
  test("take a live day through inputs, readiness, approval, its report and a redo", async () => {
    const system = await deploy(caseOf(AUTUMN), { gno: ["--require-approval"] });
    onTestFinished(system.close);
    const stranger = await signIn({ url: system.gno.url, tokenFile: system.eno.tokenFile });
    await stranger.sees("The GNO refused this token.");

    const desk = await signIn(system.orchestrator);
    await desk.page.getByLabel("Name").fill("<b>Autumn</b> trial");
    await desk.page.getByLabel("Live:").check();
    await desk.press("Start run");
    await desk.sees("Waiting for the ENO");
    const [gno, eno] = [await signIn(system.gno), await signIn(system.eno)];
    for (const { page } of [gno, eno]) await page.getByRole("link", { name: "<b>Autumn</b> trial" }).click();

    const handIn = (text) =>
      eno.page
        .getByLabel("Hand in files")
        .setInputFiles({ name: "profiles.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await handIn(forecast(1, "half"));
    await eno.sees("power/profiles.csv, row 2, column load");
    await handIn(forecast(1, 0.6));
    await eno.sees("an upload");
    for (const { press } of [eno, gno]) await press("Declare day 1 ready");
    await gno.sees("Approve the limits of day 1");
    const exact = JSON.parse(await gno.page.locator(".held pre").textContent());
    expect(exact.offer.limits[0].gas[0]).toBeCloseTo(90, 3);
    await gno.press("Approve and send");

    await eno.sees("do not cover day 2");
    await eno.press("Show what was sent");
    await eno.sees("SubmitConsumption");
    await gno.press("Measure exposure");
    await gno.sees("What the ENO can work out about the GNO from day 1 of co");
    await gno.page.getByRole("link", { name: "Open report" }).click();
    await gno.sees("The verifier's verdict");
    await gno.sees("That took 1 round trip.");
    await gno.sees("a stronger reader may learn more");
    await gno.page.goBack();
    await eno.press("Redo day 1");
    await gno.sees("the other operator asks to redo the latest day");
    await gno.press("Redo day 1");
    await eno.page.getByRole("link", { name: "Day 1, version 1" }).click();
    await picture(eno.page, "Supply against load");
    await eno.sees("28,800");
    expect([desk, gno, eno].flatMap(({ problems }) => problems)).toEqual([expect.stringContaining("422")]);
  });
});
