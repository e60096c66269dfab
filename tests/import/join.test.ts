import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { SIX_BUS } from "../support/folders.js";
import { edited, fixture, imported, refusal, solved, written } from "./support.js";

const [GRID, PIPES, LINKS, HOURS] = ["grid.m", "pipes.m", "links.csv", "hours.csv"].map(fixture);
const links = (rows: string) => written("links.csv", `unit,gas_node,heat_rate\n${rows}\n`);

describe("GasPowerModels links", () => {
  test("heat rates become gas curves, and generators share a delivery", () => {
    const { gas, power } = imported([fixture("links.json"), PIPES, GRID]);
    // 1 J/s is 2.5e-8 m³/s of 0.8 kg/m³: 7.2e-8 t/h.
    expect(power.units[1]).toMatchObject({ fuel: "gas", curve: { a: 0.36, b: 0.18, c: 7.2e-5 } });
    expect(gas.offtakes).toMatchObject([
      { id: "G1", node: "2" },
      { id: "G2", node: "2" },
    ]);
    expect(gas.contract.units.map((unit) => unit.maxGas)).toEqual([28.8, 19.08]);
  });

  test("a delivery's limit holds for its generators together", async () => {
    const { out } = imported([fixture("links.json"), edited("pipes.m", ["2 2 0 100", "2 2 0 10"]), GRID]);
    expect((await solved("gas", out)).delivered).toBeCloseTo(36, 4);
  });

  test("a link out of service leaves its generator as it was", () => {
    const { power, notes } = imported([edited("links.json", ['"status": 1', '"status": 0']), PIPES, GRID]);
    expect(power.units.map((unit) => unit.fuel)).toEqual(["other", "gas"]);
    expect(notes).toMatch(/Links that are out of service.*\[1\]/);
  });

  test("links that do not fit their networks are refused", () => {
    expect(refusal([fixture("links.json"), GRID])).toMatch(/Add the gas network/);
    expect(refusal([edited("links.json", ['"id": "1"', '"id": "9"']), PIPES, GRID])).toMatch(
      /no generator "9"/,
    );
    expect(refusal([edited("links.json", ['"id": "1"', '"id": "2"']), PIPES, GRID])).toMatch(/linked twice/);
    expect(refusal([fixture("links.json"), edited("pipes.m", [/mgc.energy.*/, ""]), GRID])).toMatch(
      /no energy_factor/,
    );
  });
});

describe("link and profile tables", () => {
  test("two files become a day that runs and verifies", async () => {
    const summary = await solved("run", imported([GRID, PIPES, LINKS, HOURS]).out);
    // G1 is cheaper, and makes all that G2's minimum and the line allow.
    const [first, second] = [55 + 92.5 + 90 + 70, 20 + 20 + 60 + 20];
    expect(summary.electricityCost).toBeCloseTo((4 * 1.5 + 0.15 * first) * 100 + 0.2 * second * 250.5, 2);
  });

  test("a spreadsheet's tables give the same case", () => {
    const [a, b] = [
      imported([GRID, PIPES, LINKS, HOURS]),
      imported([
        GRID,
        PIPES,
        written(
          "a.csv",
          "\uFEFFOur plants\r\nUnit;Gas Node;Heat rate;no_load_gas;price\r\nG1;2;0,15;1,5;100\r\n\r\nG2;2;0,2;;250,5",
        ),
        written("b.csv", "Period;Gas;Power\n2;1;0,75\n1;1,25;0,5\n3;0,8;1\n4;0,9;0,6\n"),
      ]),
    ];
    expect([b.gas, b.power]).toEqual([a.gas, a.power]);
  });

  test("a column for one row overrides its side's, and shunts stay constant", () => {
    const grid = edited("grid.m", ["2\t2\t0\t0\t0", "2\t2\t10\t0\t3"]);
    const { loads } = imported([grid, written("p.csv", "period,power:D2,power\n1,2,0.5\n2,3,1\n")]).power;
    expect(loads.map((load) => load.profile)).toEqual([[2, 3], [0.5, 1], [1]]);
  });

  test("a pglib-uc unit gives up its cost curve for gas", () => {
    const { power } = imported([fixture("day.json"), PIPES, links("peaker,2,0.2")], { gasPrice: 300 });
    expect(power.units[1]).toMatchObject({ fuel: "gas", curve: { kind: "quadratic", b: 0.2 } });
    expect(power.contract).toMatchObject({
      periodsPerDay: 3,
      units: [{ id: "peaker", maxGas: 10, price: 300 }],
    });
  });

  test("minGas is a linked unit's least burn, and a unit that may not draw that much is named", () => {
    const joined = (maxGas) => {
      const table = written(
        "l.csv",
        `unit,gas_node,heat_rate,no_load_gas,max_gas\npeaker,2,0.2,1.5,${maxGas}\n`,
      );
      return imported([fixture("day.json"), PIPES, table], { gasPrice: 300 });
    };
    const { power } = joined("");
    expect(power.units[1].minOutput).toBeGreaterThan(0);
    expect(power.contract.units[0].minGas).toBeCloseTo(1.5 + 0.2 * power.units[1].minOutput, 12);
    expect(joined(1).notes).toMatch(/Warnings\n(- .*\n)*.*"peaker" cannot run/);
  });

  test("a join that cannot work says so", () => {
    const fixed = [GRID, fixture("line.net"), fixture("line.scn"), links("G1,mid,0.2")];
    expect(imported(fixed).notes).toMatch(/Warnings\n.*--flexible-supply/);
    expect(imported(fixed, { flexibleSupply: true }).notes).not.toContain("Warnings");
    expect(imported([GRID, PIPES]).notes).toMatch(/No unit burns gas/);
    expect(imported([GRID, written("p.csv", "period,power\n1,1\n2,0.1\n")]).notes).toMatch(
      /load of period 2/,
    );
  });

  test.each<[string, RegExp]>([
    [
      "unit,gas_node,heat_rate\nG7,2,0.2\nG1,8,0.2",
      /row 2, column unit: .*\n.*row 3, column gas_node: .*Use one of: 1, 2/,
    ],
    ["unit,gas_node,heat_rate\nG1,2,7.5", /Write t\/MWh/],
    ["unit,gas_node,heat_rte\nG1,2,0.2", /Did you mean "heat_rate"/],
    ["period,powr\n1,1", /Did you mean "power"/],
    ["period,power:D9\n1,1", /column power:D9/],
    ["period,power,Power\n1,1,1", /appears twice/],
    ["period,power\n1,1\n3,1", /row 3, column period/],
    [
      `period,power\n${Array.from({ length: 30 }, (_, t) => `${t + 1},1`).join("\n")}`,
      /30 periods, and a day has 24/,
    ],
  ])("%j is refused", (table, message) => {
    expect(refusal([GRID, PIPES, written("table.csv", table)])).toMatch(message);
  });
});

describe("case folders", () => {
  test("a whole case comes through unchanged, with its variants", () => {
    const { out, power } = imported(["six-bus"]);
    expect(power).toEqual(readPowerCase(SIX_BUS));
    expect(readGasCase(out, "congested")).toEqual(readGasCase(SIX_BUS, "congested"));
  });

  test("halves imported one by one join as their files do", () => {
    const [direct, stepwise] = [
      imported([GRID, PIPES, LINKS, HOURS]),
      imported([imported([GRID]).out, imported([PIPES]).out, LINKS, HOURS]),
    ];
    expect([stepwise.gas, stepwise.power]).toEqual([direct.gas, direct.power]);
  });

  test("one half of a case joins a file, in the case's own gas unit", () => {
    const files = [join(SIX_BUS, "gas"), GRID, links("G2,3,8")];
    expect(refusal(files)).toMatch(/price of gas per kcf/);
    expect(imported(files, { gasPrice: 3 }).gas.contract).toMatchObject({
      gasUnit: "kcf",
      periodsPerDay: 24,
      units: [{ id: "G2", maxGas: 800, price: 3 }],
    });
  });

  test("gas units that would lose their supply are refused", () => {
    expect(refusal([join(SIX_BUS, "power"), PIPES, links("G1,2,0.2")])).toMatch(/"G2" burns gas.*\n.*"G3"/);
    expect(refusal([SIX_BUS, PIPES])).toMatch(/gives the gas half already.*CASE\/power/);
  });
});
