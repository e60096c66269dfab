import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, test } from "vitest";
import { gridpipe, MAIN } from "../support/cli.js";
import { scratch } from "../support/folders.js";
import { edit, shortCase } from "../support/short-case.js";

const summaryIn = (folder) => readFileSync(join(folder, "summary.json"), "utf8");

test("it prints a table by day, and gives each run a new folder with the same result", async () => {
  const [cwd, folder] = [scratch(), shortCase()];
  const first = await gridpipe(["run", folder, "--days", "2"], { cwd });
  expect(first.code).toBe(0);
  expect(first.stdout).toMatch(/^1 +ok +[\d,]+ .*%\n2 +ok .*\nAll /m);
  const second = await gridpipe(["run", folder, "--days", "2", "--json"], { cwd });
  expect(readdirSync(join(cwd, "results"))).toEqual(["co-1", "co-2"]);
  expect(summaryIn(join(cwd, "results/co-2"))).toBe(summaryIn(join(cwd, "results/co-1")));
  expect(JSON.parse(second.stdout)).toEqual(JSON.parse(summaryIn(join(cwd, "results/co-2"))));
});

test("a result is replaced only with --force", async () => {
  const [out, folder] = [scratch(), shortCase()];
  await gridpipe(["run", folder, "--out", out]);
  const again = ["run", folder, "--method", "do", "--recommit", "--out", out];
  expect(await gridpipe(again)).toMatchObject({ code: 2, stderr: expect.stringContaining("--force") });
  expect(JSON.parse(summaryIn(out)).method).toBe("co");
  expect((await gridpipe([...again, "--force"])).code).toBe(0);
  expect(JSON.parse(summaryIn(out)).method).toBe("do");
});

test.each(["co", "do"])(
  "`narrow` under %s is gas-infeasible, says where, and is still written",
  async (method) => {
    const out = scratch();
    const { code, stderr } = await gridpipe([
      "run",
      "six-bus",
      "--gas-variant",
      "narrow",
      "--method",
      method,
      "--out",
      out,
    ]);
    expect(code).toBe(3);
    expect(stderr).toMatch(/period.* \d+.*pressure/i);
    expect(JSON.parse(summaryIn(out)).days[0].status).toBe("gas-infeasible");
    expect(existsSync(join(out, "gas/nodes.csv"))).toBe(true);
  },
);

test.each([
  [["six-bus", "--days", "0"], "--days"],
  [["six-bus", "--days", "two"], "--days"],
  [["six-bus", "--gap", "5"], "--gap"],
  [["six-bus", "--method", "best"], "--method"],
  [["six-bus", "--recommit"], "--method do"],
  [["six-bus", "--gas-variant", "congestd"], "congested"],
  [["no-such-case"], "no-such-case"],
  [[], "Name a case"],
])("%j is bad usage", async (args, word) => {
  const { code, stderr } = await gridpipe(["run", ...args], { cwd: scratch() });
  expect([code, stderr]).toEqual([2, expect.stringContaining(word)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("demand response on a case that defines none is bad input", async () => {
  const { code, stderr } = await gridpipe(["run", shortCase(), "--demand-response"], { cwd: scratch() });
  expect([code, stderr]).toEqual([2, expect.stringContaining("demandResponse")]);
});

test("a day that cannot be solved fails with its reason", async () => {
  const folder = shortCase();
  edit(folder, "power/loads.csv", "D3,3,64", "D3,3,-6400");
  const { code, stderr } = await gridpipe(["run", folder], { cwd: scratch() });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/The ENO found no schedule.*period/is)]);
});

test.each([
  ["Ctrl-C", (pid) => process.kill(-pid, "SIGINT"), 130],
  ["SIGTERM", (pid) => process.kill(pid, "SIGTERM"), 130],
  ["kill -9", (pid) => process.kill(pid, "SIGKILL"), null],
])("%s leaves no process behind", async (_, stop, code) => {
  const out = scratch();
  const child = spawn(
    process.execPath,
    [MAIN, "run", shortCase(), "--days", "3000", "--verbose", "--out", out],
    {
      detached: true,
    },
  );
  await new Promise((resolve) => {
    createInterface(child.stderr).on(
      "line",
      (line) => line.includes("The day is done") && resolve(undefined),
    );
  });
  child.stdout.resume();
  stop(child.pid);
  // The operators hold the same standard error, so it closes only when all three processes have ended.
  expect((await once(child, "close"))[0]).toBe(code);
  if (code !== null) expect(JSON.parse(summaryIn(out)).days.length).toBeGreaterThan(0);
});
