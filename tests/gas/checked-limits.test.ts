import { expect, test } from "vitest";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { checkLimits } from "../../services/gno/admm/jobs.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { dispatchGas } from "../../services/gno/model/dispatch.js";
import { maximumPlan } from "../../services/gno/model/horizon/limits.js";
import { writeGeneratedCase } from "../../toolkit/generate/generate.js";
import { scratch } from "../support/folders.js";

test.each([1, 6, 9, 13])(
  "on seed %i, what fits of a refused plan can be delivered with no spare gas burnt",
  (seed) => {
    const folder = scratch();
    writeGeneratedCase(folder, { linepack: true, buses: 24, gasNodes: 24, gasUnits: 6, periods: 8, seed });
    const gas = readGasCase(folder);
    const day = { gas, day: 1, ranks: gas.offtakes.map(() => 0.5), settings: runSettingsSchema.parse({}) };
    const wanted = maximumPlan(day).map((row, unit) => row.map((most, t) => ((unit + t) % 3 ? most : 0)));
    expect(dispatchGas(day, wanted, wanted).feasible).toBe(false);
    const { limits, flows } = checkLimits(day, wanted);
    const burnt = wanted.map((row, unit) => row.map((gas, t) => Math.min(gas, limits[unit][t])));
    expect(dispatchGas({ ...day, checkedFlows: flows }, burnt, limits).notes).toEqual([]);
  },
);
