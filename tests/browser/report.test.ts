import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { total } from "../../lib/numbers.js";
import { SHARED_LIMITS } from "../../lib/results/shared-limits.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { summarise } from "../../lib/run/summary.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { solveGasAlone } from "../../toolkit/days/gas-alone.js";
import { hourlyCosts } from "../../toolkit/report/hourly-costs.js";
import { writeRunReport, writeSweepReport } from "../../toolkit/report/write.js";
import { readResultFolder, writeResultFolder } from "../../toolkit/results/folder.js";
import { store } from "../power/support.js";
import { gasUnit, solve } from "../report/small-day.js";
import { gridpipe } from "../support/cli.js";
import { copyOfSixBus, scratch } from "../support/folders.js";
import { edit } from "../support/short-case.js";
import { datedSixBus } from "../time/support.js";
import { describeBrowser, picture, visit } from "./browser.js";

const HOSTILE = "</script><img src=x onerror=alert(1)>";

describeBrowser("report.html", () => {
  const out = join(scratch(), "result");
  const caseFolder = copyOfSixBus();
  const open = (folder, options?) => visit(pathToFileURL(join(folder, "report.html")).href, options);

  beforeAll(async () => {
    edit(caseFolder, "contract.yaml", "G1", JSON.stringify(HOSTILE));
    for (const file of ["gas/offtakes.csv", "power/units.csv"]) edit(caseFolder, file, "G1", HOSTILE);
    const { code, stderr } = await gridpipe(["run", caseFolder, "--gas-variant", "congested", "--out", out]);
    expect(code, stderr).toBe(0);
  });

  test("a run's report leads with the answer, keeps ids as text, and follows the slider", async () => {
    const { page, problems } = await open(out);
    const cost = Math.round(readResultFolder(out).summary.electricityCost).toLocaleString("en-US");
    const answer = await page.locator(".answer").textContent();
    expect(answer).toContain(`Electricity costs ${cost} over 1 day, and no load is shed.`);
    expect(answer).toMatch(/pipe 4/i);
    expect(await page.locator("figcaption").allTextContents()).toContain(HOSTILE);
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.locator(".tiles").textContent()).toContain("✓ Passed");
    expect(await page.getByText("demand response").count()).toBe(0);

    const capped = readResultFolder(out).tables[0]["gas/pipes"].find(
      ({ id, flow }) => id === "4" && Math.abs(flow) > 1899.99,
    );
    await page.getByRole("slider").fill(String(capped.period - 1));
    expect(await page.locator("p[role=status]").textContent()).toContain("pipe 4");
    const congested = await picture(page, "The two networks");
    await page.getByRole("slider").fill("2");
    expect(await page.locator("output").textContent()).toBe("Day 1, hour 3");
    expect(await page.locator("p[role=status]").textContent()).not.toContain("pipe 4");
    expect(await picture(page, "The two networks")).not.toBe(congested);
    expect(problems).toEqual([]);
  });

  test("a dated run is labelled by its own clock, through a day of 25 hours", async () => {
    const [dated, folder] = [datedSixBus(73, { currency: "EUR" }), join(scratch(), "dated")];
    const result = solveGasAlone(readGasCase(dated), runSettingsSchema.parse({ days: 3 }));
    writeResultFolder(folder, result, dated);
    writeRunReport(folder, result);
    const { page, problems } = await open(folder);
    expect(await page.locator(".answer").textContent()).toMatch(/wells cost [\d,]+ EUR over 3 days/);
    const readings = [];
    for (const t of [26, 27, 49, 72]) {
      await page.getByRole("slider").fill(String(t));
      readings.push(await page.locator("output").textContent());
    }
    expect(readings).toEqual([
      "25 Oct, 02:00",
      "25 Oct, 02:00 (second time)",
      "26 Oct, 00:00",
      "26 Oct, 23:00",
    ]);
    expect(problems).toEqual([]);
  });

  test("a shortage under shared limits opens on its worst hour, and draws the limits that bind", async () => {
    const { result } = await solve("shared", [60, 150, 190, 90], [gasUnit(HOSTILE), gasUnit("B")], {
      well: 120,
    });
    const spanning = [1, 2].map((period) => ({ period, id: "B", number: 99, weight: 2 }));
    const burnt = result.tables[0]["power/units"].filter(({ id, period }) => id === "B" && period <= 2);
    const bound = 2 * total(burnt.map(({ gas }) => gas));
    result.tables[0][SHARED_LIMITS].push(...spanning.map((row) => ({ ...row, bound })));
    const folder = scratch();
    writeRunReport(folder, result);

    const { page, problems } = await open(folder, { width: 360 });
    expect(await page.locator(".answer strong").textContent()).toContain("for lack of gas");
    expect(await page.locator("output").textContent()).toBe("Day 1, hour 3");
    await picture(page, `Limit on ${HOSTILE} and B`);
    await picture(page, "Limit on B, over several hours");
    const binding = () => page.locator(".shared-now").textContent();
    expect(await binding()).toContain(`in this hour: 1·${HOSTILE} + 1·B ≤ 120.`);
    await page.getByRole("slider").fill("0");
    expect(await binding()).toContain("Limit 99 binds over hours 1–2: 2·B + ");
    await page.getByRole("slider").fill("3");
    expect(await binding()).toBe("No shared limit binds in this hour.");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    expect(problems).toEqual([]);
  });

  test("stores and linepack are drawn over time, without the pipes that hold no gas", async () => {
    const { result } = await solve("co", [20, 20, 130, 90], [gasUnit("A")], {
      storage: [store(HOSTILE), store("lake", { inflow: 1, maxCharge: 0 })],
    });
    const rows = (ids, cells) =>
      [1, 2, 3, 4].flatMap((period) => ids.map((id, i) => ({ period, id, ...cells(period, i) })));
    const [tables] = result.tables;
    tables["gas/storage"] = rows(["cavern"], (period) => ({ withdrawal: 5, level: 50 - 5 * period }));
    tables["gas/pipes"].push(
      ...rows([..."abcdefghi"], (period, i) => ({ flow: 1, linepack: 100 + i * period })),
    );
    const folder = scratch();
    writeRunReport(folder, result);

    const { page, problems } = await open(folder, { width: 360 });
    for (const name of [
      `Stored energy: ${HOSTILE}`,
      "Energy in reservoirs: lake",
      "Stored gas: cavern",
      "Total linepack",
    ])
      await picture(page, name);
    const keys = await page.locator(".legend span").allTextContents();
    expect(keys).toEqual(
      expect.arrayContaining(["Stores charging", "Stores discharging", "Pipe i", "3 other pipes together"]),
    );
    expect(keys).not.toContain("Pipe a");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    expect(problems).toEqual([]);
  });

  test("`report` shows one half, says what is missing, and fits a phone", async () => {
    const { summary, tables } = readResultFolder(out);
    const gas = tables.map((day) =>
      Object.fromEntries(Object.entries(day).filter(([name]) => name.startsWith("gas/"))),
    );
    const folder = scratch();
    writeResultFolder(folder, { summary, tables: gas }, caseFolder);
    expect((await gridpipe(["report", folder])).stdout.trim()).toBe(join(folder, "report.html"));

    const { page, problems } = await open(folder, { width: 360 });
    await picture(page, "The network");
    expect(await page.locator(".notice").textContent()).toContain(
      "electricity operator disclosed only its totals",
    );
    const headings = await page.locator("h2").allTextContents();
    expect(headings).toContain("Gas pressures");
    expect(headings).not.toContain("Electricity dispatch");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    expect(problems).toEqual([]);
  });

  test("a comparison ranks the methods, and its hourly costs add up to each run's cost", async () => {
    const other = scratch();
    await gridpipe([
      "compare",
      caseFolder,
      "--gas-variant",
      "congested",
      "--methods",
      "do,co",
      "--out",
      other,
    ]);
    const results = ["do", "co"].map((method) => readResultFolder(join(other, method)));
    for (const result of results) {
      expect(total(hourlyCosts(result, readPowerCase(caseFolder)).flat())).toBeCloseTo(
        result.summary.electricityCost,
        2,
      );
    }

    const { page, problems } = await open(other);
    expect(await page.locator("header .answer").textContent()).toMatch(
      /^“co” does best.*“do” costs [\d.]+% more.*“do” sheds/,
    );
    await picture(page, "Electricity cost by hour");
    await page.getByLabel("In detail").selectOption("do");
    expect(await page.locator(".answer").last().textContent()).toContain("less gas than they nominated");
    expect(problems).toEqual([]);
  });

  test.each([[["rank"]], [["rank", "cap"]]])(
    "a sweep of %j names its cheapest solved run",
    async (inputs) => {
      const { summary } = readResultFolder(out);
      const point = (value, electricityCost, passed = true) => ({
        values: inputs.map(() => value),
        summary: { ...summary, electricityCost },
        passed,
      });
      const folder = scratch();
      writeSweepReport(folder, {
        inputs,
        points: [point(1, 900), point(2, 800), point(3, 100, false)],
      });

      const { page, problems } = await open(folder);
      expect(await page.locator(".answer").textContent()).toContain(
        "lowest electricity cost is 800, with rank at 2",
      );
      await picture(page, "Electricity cost");
      expect(problems).toEqual([]);
    },
  );

  test("the slider reaches the last hour of a year, and a failed audit shows", async () => {
    const { summary, tables } = readResultFolder(out);
    // One day over and over is no valid year: its credit ranks never move.
    const days = Array.from({ length: 365 }, (_, d) => ({ ...summary.days[0], day: d + 1 }));
    const year = summarise(
      { name: summary.case, gasUnit: summary.gasUnit },
      { ...summary.settings, days: 365 },
      days,
    );
    const folder = scratch();
    writeRunReport(folder, { summary: year, tables: days.map(() => tables[0]) }, caseFolder);

    const { page, problems } = await open(folder);
    await page.getByRole("slider").press("End");
    expect(await page.locator("output").textContent()).toBe("Day 365, hour 24");
    await picture(page, "Supply against load");
    expect(await page.locator(".tiles").textContent()).toContain("Not passed");
    expect(problems).toEqual([]);
  });
});
