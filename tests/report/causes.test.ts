import { describe, expect, test } from "vitest";
import { GAS_CAUSES } from "../../lib/report/data.js";
import { runData } from "../../lib/report/run-data.js";
import { SHARED_LIMITS } from "../../lib/results/shared-limits.js";
import { METHODS } from "../../lib/run/settings.js";
import { answer } from "../../web/report/answer.js";
import { line, linear, unit } from "../power/support.js";
import { gasUnit, reportOf, solve } from "./small-day.js";

const GAS_BY_METHOD = { co: "unit-limits", shared: "shared-limits" };
const causesOf = ({ shedding }) => shedding.shares.map(({ causes }) => causes);
const two = [gasUnit("A"), gasUnit("B")];
const farUnit = (maxOutput) => unit("C", { bus: "b", maxOutput, curve: linear(0.5) });
const far = { buses: ["a", "b"], lines: [line("tie", "b", "a", { limit: 30 })] };

// All load is at bus `a`. A gas unit burns 1 t for each MWh, so each shortage can be read off the inputs.
describe.each(METHODS)("under %s, shed load is put down to", (method) => {
  const gas = GAS_BY_METHOD[method] ?? "gas-network";
  const run = async (demand, units, changes?) => reportOf(await solve(method, demand, units, changes));

  test("gas when the wells run out, though a line is congested for longer", async () => {
    // Bus `b` holds just the 30 MW that its line carries, so a larger line would bring nothing.
    const report = await run([60, 170, 190], [...two, farUnit(30)], {
      ...far,
      well: 120,
    });
    expect(report.bottlenecks).toContainEqual(expect.objectContaining({ id: "tie", hours: 3 }));
    expect(report.shedding.shares).toEqual([{ causes: [gas], energy: expect.closeTo(60, 1) }]);
    expect(report.worst).toEqual({ day: 1, period: 3 });
    const [lead, ...rest] = answer(report);
    expect(lead).toMatch(/60 MWh of load is shed for lack of gas\.$/);
    expect(rest.join(" ")).toContain("The wells give all that they can");
    expect(rest.join(" ")).toMatch(/Line tie is congested .* but the prices do not tie it to the shedding/);
  });

  test.each([0.5, 0])("gas when a well's profile falls to %f", async (share) => {
    const report = await run([150, 150], two, { well: 200, wellProfile: [1, share] });
    expect(report.network.gas.wellCapacities).toEqual([200, 200 * share]);
    // With no gas to share, each unit's own limit is 0.
    expect(causesOf(report)).toEqual([[share === 0 && method === "shared" ? "unit-limits" : gas]]);
    expect(answer(report)).toContain("The wells give all that they can in that hour.");
  });

  test("gas when a pipe is full", async () => {
    const report = await run([150], two, { pipe: { maxFlow: 120 } });
    expect(causesOf(report)).toEqual([[gas]]);
    expect(answer(report)).toContain("Pipe main is full in that hour.");
  });

  test("gas when the pressures allow no more flow", async () => {
    expect(causesOf(await run([150], two, { pipe: { weymouth: 3 } }))).toEqual([[gas]]);
  });

  test("gas when there is too little for a unit's minimum output", async () => {
    const report = await run([80], [gasUnit("A", { minOutput: 50, initial: { hours: -5 } })], { well: 20 });
    expect(causesOf(report)).toEqual([[method in GAS_BY_METHOD ? "unit-limits" : gas]]);
  });

  test("gas when an earlier shortage leaves a unit too low to ramp up", async () => {
    const report = await run(
      [50, 90],
      [gasUnit("A", { rampUp: 20 }), unit("C", { maxOutput: 30, curve: linear(50) })],
      {
        well: 100,
        firm: [75, 0],
      },
    );
    expect(report.shedding.worst).toMatchObject({ period: 2, shed: expect.closeTo(15, 1) });
    expect(causesOf(report)).toEqual([[method in GAS_BY_METHOD ? "unit-limits" : gas]]);
  });

  test("gas, not the start-up cost, when the wells could not feed one more unit", async () => {
    const idle = gasUnit("B", {
      minOutput: 60,
      initial: { hours: -5 },
      startupCosts: [{ hoursOff: 1, cost: 1e5 }],
    });
    const causes = async (well) => causesOf(await run([105], [gasUnit("A"), idle], { well })).flat();
    expect(await causes(1000)).toEqual(["unit-rules"]);
    // The plan of `do` never asks for that gas.
    if (method !== "do") expect(GAS_CAUSES).toContain((await causes(110))[0]);
  });

  test("the contract when maxGas is the limit", async () => {
    expect(causesOf(await run([90], [gasUnit("A")], { maxGas: 60 }))).toEqual([["contract"]]);
  });

  test("the line, though the gas behind it is short too", async () => {
    const units = [gasUnit("A", { bus: "b" }), unit("C", { bus: "b", curve: linear(40) })];
    const report = await run([80], units, { ...far, well: 10 });
    expect(report.shedding.parts).toEqual([{ cause: "lines", ids: ["tie"] }]);
    expect(answer(report)[0]).toMatch(/50 MWh of load is shed because of line congestion\.$/);
  });

  test("capacity when every unit is at its maximum, though the pipe is just full", async () => {
    expect(causesOf(await run([250], two, { pipe: { maxFlow: 200 } }))).toEqual([["capacity"]]);
  });

  test("a ramp, a minimum down time, reserve or cost when gas is plentiful", async () => {
    const causes = async (changes, day?) => causesOf(await run([90], [gasUnit("A", changes)], day));
    expect(await causes({ rampUp: 20, initial: { hours: 5, output: 30 } })).toEqual([["unit-rules"]]);
    expect(await causes({ minOutput: 10, minDown: 4, initial: { hours: -1 } })).toEqual([["unit-rules"]]);
    expect(await causes({}, { reserves: [{ id: "r", requirement: 30, profile: [1] }] })).toEqual([
      ["reserve"],
    ]);
    expect(await causes({ curve: linear(2) }, { sheddingCost: 1.5 })).toEqual([["cost"]]);
  });

  test("gas and the line together, and capacity too when both would not do", async () => {
    const report = await run([170, 400], [...two, farUnit(100)], { ...far, well: 120 });
    expect(causesOf(report)).toEqual([["capacity", gas, "lines"].sort(), [gas, "lines"].sort()]);
    expect(answer(report)[0]).toContain("; 20 MWh for lack of gas and line congestion together.");
  });
});

test("an island that lacks capacity does not blame the lines or the gas of another", async () => {
  const units = [gasUnit("A", { bus: "b" }), unit("C", { maxOutput: 50 })];
  expect(causesOf(reportOf(await solve("co", [80], units, { buses: ["a", "b"], well: 0 })))).toEqual([
    ["capacity"],
  ]);
});

test("with less of the result or the case, the cause is still gas, and is stated no more surely than it is known", async () => {
  const { result, gas, power } = await solve("shared", [100, 150], two, { well: 120 });
  const only = (keep) => ({
    ...result,
    tables: result.tables.map((day) =>
      Object.fromEntries(Object.entries(day).filter(([name]) => keep(name))),
    ),
  });
  const released = only((name) => name !== SHARED_LIMITS);
  expect(causesOf(reportOf({ result: released, gas, power }))).toEqual([["shared-limits"]]);
  expect(causesOf(reportOf({ result: only((name) => name.startsWith("power/")), power }))).toEqual([
    ["gas-offer"],
  ]);
  expect(answer(runData(result))[0]).toMatch(/is shed, probably for lack of gas\.$/);
  expect(answer(runData((await solve("joint", [250], two)).result))[0]).toMatch(/50 MWh of load is shed\.$/);
});

test("with no load shed, the dearest bottleneck leads and sets the slider, not the longest", async () => {
  const units = [...two, farUnit(100), unit("D", { curve: linear(300) })];
  const report = reportOf(await solve("shared", [60, 60, 200], units, { ...far, well: 120 }));
  expect(report.shedding).toBeUndefined();
  expect(report.worst).toEqual({ day: 1, period: 3 });
  expect(report.bottlenecks.find(({ id }) => id === "tie").rent).toBeCloseTo(30 * (0.5 + 0.5 + 299.5), 2);

  const cheap = [...two, farUnit(30), units[3]];
  const sentences = answer(reportOf(await solve("shared", [60, 60, 200], cheap, { ...far, well: 120 })));
  expect(sentences[1]).toBe("Shared gas limits bind for 1 hour, first on day 1, hour 3.");
  expect(sentences[2]).toContain("Line tie is congested for 3 hours");
});

test("a limit that spans periods binds in each of them, and explains their shedding", async () => {
  const solved = await solve("joint", [100, 150], two, { well: 120 });
  const { summary, tables } = solved.result;
  Object.assign(summary, { method: "shared", exchanges: 1 });
  for (const row of tables[0]["gas/offtakes"]) row.limit = 1000;
  const limitOf = (bound) =>
    [1, 2].flatMap((period) => ["A", "B"].map((id) => ({ period, id, number: 1, weight: 1, bound })));
  tables[0][SHARED_LIMITS] = limitOf(220);
  expect(causesOf(reportOf(solved))).toEqual([["shared-limits"]]);
  expect(reportOf(solved).bottlenecks).toMatchObject([{ table: SHARED_LIMITS, hours: 2 }]);
  tables[0][SHARED_LIMITS] = limitOf(230);
  expect(reportOf(solved).bottlenecks).toEqual([]);
});
