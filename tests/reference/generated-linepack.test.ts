import { expect, test } from "vitest";
import { writeGeneratedCase } from "../../toolkit/generate/generate.js";
import { scratch } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";

test("the last offer is delivered where a search from no flow misses the flow that it was checked on", async () => {
  const folder = scratch();
  writeGeneratedCase(folder, { linepack: true, buses: 24, gasNodes: 24, seed: 13 });
  const { summary } = await runAndVerify(folder, ["--method", "shared", "--rounds", "2"]);
  expect(summary.days[0]).toMatchObject({ status: "ok", exchanges: 2 });
});
