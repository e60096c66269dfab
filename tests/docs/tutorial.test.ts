import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { readResultFolder } from "../../toolkit/results/folder.js";
import { codeBlocks, readPage } from "../support/code-blocks.js";
import { scratch } from "../support/folders.js";
import { freePorts } from "../support/ports.js";
import { terminal } from "./terminal.js";

test("the tutorial leads from four files to a verified run and a live trial between two terminals", async () => {
  const root = scratch();
  const [checkout, work] = [join(root, "checkout"), join(root, "valley-trial")];
  cpSync(join(packageRoot, "docs/tutorial"), join(checkout, "docs/tutorial"), { recursive: true });

  // The page's ports may be taken here, so each is swapped for a free one.
  const free = await freePorts(5);
  const port = Object.fromEntries([50051, 50052, 8080, 8081, 8082].map((usual, i) => [usual, free[i]]));
  const page = readPage("docs/tutorial.md")
    .replace("serve gno", "$& --http 127.0.0.1:8081")
    .replace("serve eno", "$& --http 127.0.0.1:8082 --listen 127.0.0.1:50052")
    .replace("serve orchestrator", "$& --listen 127.0.0.1:8080 --eno 127.0.0.1:50052")
    .replace(/(?<=:)(5005[12]|808[012])\b/g, (usual) => port[usual]);
  const [
    copy,
    make,
    compare,
    split,
    address,
    serveGas,
    servePower,
    run,
    auditPower,
    auditGas,
    goLive,
    powerReady,
    gasReady,
    status,
    stop,
    ...rest
  ] = codeBlocks(page, "sh");
  expect(rest).toEqual([]);

  const [gas, power] = [terminal(root), terminal(checkout)];
  onTestFinished(() => [gas, power].forEach(({ close }) => void close()));
  await power.type(copy);
  expect(await power.type(make)).toContain("valley: no problems found.");
  await power.type(compare);
  const [alone, coordinated] = ["do", "co"].map(
    (method) => readResultFolder(join(work, "study", method)).summary,
  );
  expect(alone.loadShed).toBeGreaterThan(1);
  expect(coordinated.loadShed).toBe(0);

  await power.type(split + address + servePower);
  await gas.type(`cd valley-trial\n${address}${serveGas}`);
  for (const log of ["gas-host/gno.log", "power-host/eno.log", "power-host/orchestrator.log"]) {
    await expect
      .poll(() => readFileSync(join(work, log), "utf8"), { timeout: 120_000 })
      .toContain("Listening.");
  }
  const [id] = (await power.type(run)).match(/[\da-f-]{36}/);
  const { summary, tables } = readResultFolder(join(work, "power-host/totals"));
  expect(summary.days[0].electricityCost).toBeCloseTo(coordinated.electricityCost, 6);
  expect(tables).toEqual([{}, {}, {}]);

  expect(await power.type(`RUN=${id}\n${auditPower}`)).toMatch(/Passed: .* the power side alone/);
  expect(await gas.type(`RUN=${id}\n${auditGas}`)).toMatch(
    /Passed: .* the gas side alone.*to eno: GetLimits +3 /s,
  );

  const [live] = (await power.type(goLive)).match(/[\da-f-]{36}/);
  expect(await power.type(`RUN=${live}\n${powerReady}`)).toMatch(
    /power\/profiles.csv +[\d,]+ +upload.*Waiting for the GNO/s,
  );
  await gas.type(`RUN=${live}\n${gasReady}`);
  await expect
    .poll(() => power.type(status), { timeout: 120_000, interval: 1000 })
    .toContain("Day 2 is not ready here.");
  for (const host of [gas, power]) await host.type(`${stop}wait`);
  expect(readFileSync(join(work, "gas-host/gno.log"), "utf8")).toContain("Stopped.");
});
