import { expect, test } from "vitest";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { solveGasStep } from "../../services/gno/admm/jobs.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { coordinate } from "../../services/orchestrator/admm/coordinator.js";
import { caseOf } from "../support/small-case.js";

test("the GNO's step shares a day's shortage as the true squares do", () => {
  const gas = readGasCase(
    caseOf({
      "contract.yaml":
        "format: 1\nname: held\nperiodsPerDay: 2\ngasUnit: t\nunits:\n  - { id: G, maxGas: 100, price: 10 }",
      "gas/settings.yaml": "format: 1\npressureUnit: bar",
      "gas/nodes.csv": "id,pressure_min,pressure_max\nfield,20,80\ntown,20,80",
      "gas/pipes.csv": "id,from,to,weymouth,flow_max,linepack\nP,field,town,50,,10",
      "gas/wells.csv": "id,node,min,max,cost\nS,field,0,50,1",
      "gas/loads.csv": "id,node,demand,profile,price\nL,town,10,,20",
      "gas/offtakes.csv": "id,node,credit_rank\nG,town,0.5",
    }),
  );
  const day = { gas, day: 1, ranks: [0.5], settings: runSettingsSchema.parse({ method: "admm" }) };
  // 80 t are left for the unit, 40 under its targets. Steps of 1 and 3 share that as 3 to 1.
  const penalty = { targets: [[70, 50]], prices: [[0, 0]], steps: [1, 3] };
  expect(solveGasStep(day, penalty).gas).toEqual([[expect.closeTo(40, 3), expect.closeTo(40, 3)]]);
});

test("tied periods stay relaxed for longer, and first decide with steps no larger than the prices", async () => {
  const terms = { units: [{ id: "G", maxGas: 100, price: 10 }], periodsPerDay: 1 };
  const decisions = async (tiedPeriods) => {
    const made = [];
    const sides = {
      async power(round, { steps, prices }, commitRound) {
        if (round === commitRound) made.push({ round, step: steps[0], price: prices[0][0] / 10 });
        return [[60]];
      },
      gas: async () => [[50]],
    };
    await coordinate(terms, sides, { consensus: true, maxIterations: 40, tiedPeriods });
    return made;
  };
  const [steady, tied] = [await decisions(false), await decisions(true)];
  expect(steady.map(({ round }) => round)).toEqual([5, 18, 31]);
  expect(steady[0].step).toBeGreaterThan(steady[0].price);
  expect(tied.map(({ round }) => round)).toEqual([11, 36]);
  expect(tied[0].step).toBeCloseTo(tied[0].price);
  expect(tied[1].step).toBeGreaterThan(tied[0].step);
});
