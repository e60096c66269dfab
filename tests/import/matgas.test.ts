import { expect, test } from "vitest";
import { edited, fixture, imported, refusal, solved } from "./support.js";

type Edit = [string | RegExp, string];

const pipes = (...edits: Edit[]) => [edited("pipes.m", ...edits)];
const table = (name: string, rows: string): Edit => [
  new RegExp(`mgc.${name} = [^\\]]*`),
  `mgc.${name} = [\n${rows}\n`,
];
const added = (text: string): Edit => [/^end/m, text];
const clean = imported([fixture("pipes.m")]).gas;

const AREA = Math.PI / 16;

test("a pipe carries what the flow equation says, in t/h", async () => {
  const capacity = Math.sqrt((0.5 * AREA ** 2 * (60e5 ** 2 - 40e5 ** 2)) / (0.01 * 50_000 * 350 ** 2));
  const { delivered } = await solved("gas", imported([fixture("pipes.m")]).out);
  expect(delivered).toBeCloseTo((capacity - 20) * 3.6, 2);
});

test("a slack junction is fixed, and only dispatchable deliveries become offtakes", () => {
  expect(clean).toMatchObject({
    pressureUnit: "bar",
    contract: { gasUnit: "t", periodsPerDay: 1, units: [{ id: "2", maxGas: 360 }] },
    nodes: [
      { minPressure: 60, maxPressure: 60 },
      { minPressure: 40, maxPressure: 70 },
    ],
    loads: [{ id: "1", demand: 72 }],
    offtakes: [{ id: "2", creditRank: 0.5 }],
  });
});

test("a per-unit file gives the same case as SI", () => {
  const files = pipes(
    added("mgc.is_per_unit = 1; mgc.base_pressure = 2e6; mgc.base_length = 5000; mgc.base_flow = 50;"),
    table("junction", "1 1.5 3.5 3 1 1\n2 2 3.5 2 0 1"),
    table("pipe", "1 1 2 0.5 10 0.01 0 3.5 1"),
    table("receipt", "1 1 0 4 0 1 1"),
    table("delivery", "1 2 0 0.5 0.4 0 1\n2 2 0 2 0 1 1"),
  );
  expect(imported(files).gas).toEqual(clean);
});

test("US units are psi, miles, inches and MMSCFD", () => {
  const { gas } = imported(
    pipes(
      ["'si'", "'usc'"],
      table("junction", "1 400 1000 870.226 1 1\n2 580.151 1000 600 0 1"),
      table("pipe", "1 1 2 19.68504 31.06856 0.01 0 1000 1"),
    ),
  );
  expect(gas.nodes[0].maxPressure).toBeCloseTo(60, 3);
  expect(gas.pipes[0].weymouth).toBeCloseTo(clean.pipes[0].weymouth, 4);
  // A million cubic feet of gas of gravity 0.6, at 60 °F and 1 atm, weigh 20.77 t.
  expect(gas.loads[0].demand).toBeCloseTo((20 * 20.77) / 24, 2);
});

test.each(["%column_names%", "%"])("a %s header reorders columns", (mark) => {
  const header = `${mark} id to_junction fr_junction length diameter friction_factor status\nmgc.pipe`;
  expect(imported(pipes(table("pipe", "1 2 1 50000 0.5 0.01 1"), ["mgc.pipe", header])).gas).toEqual(clean);
});

test("an extension table's priority becomes the rank, and its other columns are listed", () => {
  const { gas, notes } = imported(
    pipes(
      table("delivery", "1 2 0 25 20 1 1\n2 2 0 100 0 1 1"),
      added("%column_names% priority colour\nmgc.delivery_data = [\n0.9 'red'\n0.3 'blue'\n];"),
    ),
  );
  expect(gas.offtakes.map((offtake) => offtake.creditRank)).toEqual([0.9, 0.3]);
  expect(new Set(gas.contract.units.map((unit) => unit.price)).size).toBe(1);
  expect(notes).toContain("delivery.colour");
});

test("every kind of connection keeps its direction", () => {
  const compressor = (id: number, minFlow: number, way: number) =>
    `${id} 1 2 1 1.5 1e100 ${minFlow} 10 0 7e6 0 7e6 1 10 ${way}`;
  const { gas } = imported(
    pipes(
      added(`mgc.compressor = [${[compressor(1, -10, 0), compressor(2, -10, 1), compressor(3, -10, 2), compressor(4, 0, 2)].join(";")}];
        mgc.regulator = [1 1 2 0.2 0.9 -5 5 1; 2 1 2 0 1 0 5 1];
        mgc.short_pipe = [1 1 2 1 1; 2 1 2 1 0];
        mgc.valve = [1 1 2 1; 2 1 2 0];
        mgc.resistor = [1 1 2 1000 0.5 1 1];`),
    ),
  );
  expect(gas.compressors.map((each) => each.reverse)).toEqual(["compress", "none", "bypass", "none"]);
  expect(gas.regulators).toMatchObject([
    { minRatio: 0.2, maxRatio: 0.9, maxFlow: 18, reverse: "bypass" },
    { reverse: "none" },
    { id: "short_pipe_2", minRatio: 1, maxRatio: 1, reverse: "none" },
  ]);
  expect([gas.shortPipes.length, gas.valves.length]).toEqual([1, 1]);
  expect(gas.resistors[0].weymouth).toBeCloseTo(clean.pipes[0].weymouth, 9);
});

test("transfers go either way, and a minimum withdrawal is firm", () => {
  const { gas } = imported(pipes(added("mgc.transfer = [1 2 -10 0 -5 0 1 0 0.2; 2 2 5 15 0 1 1 0 0];")));
  expect(gas.wells[1]).toMatchObject({ id: "transfer_1", minOutput: 18, maxOutput: 18, cost: 200 });
  expect(gas.loads[1]).toMatchObject({ id: "transfer_2", demand: 18 });
  expect(gas.contract.units[1]).toMatchObject({ id: "transfer_2", maxGas: 36 });
});

test("a junction out of service takes its components with it", () => {
  const { gas, notes } = imported(pipes(["4000000 0 1", "4000000 0 0"]));
  expect([gas.nodes.length, gas.pipes.length, gas.loads.length]).toEqual([1, 0, 0]);
  expect(notes).toContain("[junction 2, pipe 1, delivery 1, delivery 2]");
});

test("a rounding-sized imbalance is closed and reported, and a real one is left", () => {
  const supplying = (flow: number) =>
    imported(pipes(table("receipt", `1 1 0 200 ${flow} 0 1`), table("delivery", "1 2 0 25 20 0 1")));
  expect(supplying(19.9997).gas.wells[0].maxOutput).toBeCloseTo(72, 9);
  expect(supplying(19.9997).notes).toMatch(/by 0.00108 t\/h. That is rounding/);
  expect(supplying(20.0003).gas.wells[0].minOutput).toBeCloseTo(72, 9);
  expect(supplying(19).gas.wells[0].maxOutput).toBeCloseTo(68.4, 9);
  expect(supplying(19).notes).toMatch(/Warnings\n.*Firm load exceeds all supply by 3.6 t\/h/);
});

test.each<[Edit, RegExp]>([
  [["'si'", "'cgs'"], /row 3, column units/],
  [added("mgc.is_per_unit = 1;"), /no mgc.base_pressure/],
  [["2 4000000", "2 Inf"], /row 9: .*pressure_min: "Inf" is not a number/],
  [["0.5 50000", "0 50000"], /row 12, column diameter/],
  [["1 1 2 0.5", "1 1 7 0.5"], /row 12: .*no id "7"/],
  [
    added("%column_names% priority\nmgc.delivery_data = [1];"),
    /delivery_data has 1 rows, and delivery has 2/,
  ],
])("%j is refused", (edit, message) => {
  expect(refusal(pipes(edit))).toMatch(message);
});
