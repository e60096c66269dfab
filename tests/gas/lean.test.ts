import { expect, test } from "vitest";
import { readGasCase } from "../../services/gno/case/read.js";
import { gasPeriods } from "../../services/gno/model/period.js";
import { firmFlow, minimiseFirmFirst } from "../../services/gno/model/problems/firm-first.js";
import {
  contractMaximums,
  withLeanProblem,
  withPeriodProblem,
} from "../../services/gno/model/problems/period-problem.js";
import { writeGeneratedCase } from "../../toolkit/generate/generate.js";
import { scratch } from "../support/folders.js";

test.each([2, 3, 4])("lean LPs find as much gas as the full ones on seed %i, in a smaller model", (seed) => {
  const folder = scratch();
  writeGeneratedCase(folder, { buses: 200, gasNodes: 110, seed });
  const periods = gasPeriods({ gas: readGasCase(folder), day: 1 });
  for (const period of [periods[7], periods[18]]) {
    const [lean, full] = [withLeanProblem, withPeriodProblem].map((lend) =>
      lend(period, contractMaximums(period), firmFlow(periods[0]).state, (problem) => {
        const { answer, firmServed } = minimiseFirmFirst(problem, problem.deviation);
        return { missing: answer.solution.value(problem.deviation), firmServed, size: problem.model.size };
      }),
    );
    expect(full.missing).toBeGreaterThan(1e-3);
    expect(lean).toMatchObject({ firmServed: true, missing: expect.closeTo(full.missing, 4) });
    expect(lean.size).toBeLessThan(full.size);
  }
});
