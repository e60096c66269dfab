import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { audit, dayOf } from "../gas/networks.js";
import { edited, fixture, imported, refusal } from "./support.js";

type Edit = [string | RegExp, string];

const fault = (name: string) => [join(packageRoot, "tests/fixtures/faults", name, "pipes.m")];
const added = (text: string): Edit => [/^end/m, `${text}\nend`];
const matgas = (...edits: Edit[]) => imported([edited("pipes.m", ...edits)]);
const gaslib = (...edits: Edit[]) => imported([edited("line.net", ...edits), fixture("line.scn")]);
const warnings = ({ notes }: { notes: string }) => notes.match(/^Warnings\n(- .*\n)*/m)?.[0] ?? "";
const column = (table: string, name: string, values: string) =>
  added(`%column_names% ${name}\nmgc.${table}_data = [${values}];`);
const compressor = (power: string, limits: string) =>
  added(`mgc.compressor = [1 1 2 1 1.5 ${power} 0 10 ${limits} 1];`);
const GAS = "mgc.temperature = 288; mgc.gas_specific_gravity = 0.6;";

test.each([
  ["pipe-pressure-limit", 168.97, 2, /^$/],
  ["elevation", 297.7, 1, /^$/],
  ["sound-speed-mismatch", 165.93, 2, /sound_speed is 700 m\/s, but the file's gas gives .* 352 m\/s/],
])("%s delivers %f t/h", (name, flow, digits, warning) => {
  const result = imported(fault(name));
  const day = dayOf(result.gas);
  const limits = offerLimits(day);
  expect(limits[0][0]).toBeCloseTo(flow, digits);
  expect(audit(day, limits)).toMatchObject({ feasible: true, violations: [] });
  expect(warnings(result)).toMatch(warning);
});

test("elevation is kept with linepack, and when a case is imported again", () => {
  const { gas, out } = imported(fault("elevation"), { linepack: true });
  expect(offerLimits(dayOf(gas))[0][0]).toBeCloseTo(297.7, 1);
  expect(imported([join(out, "gas")]).gas).toMatchObject({ nodes: gas.nodes, pipes: gas.pipes });
});

test("a sloping pipe needs its sound speed, and an elevation must be on Earth", () => {
  const result = imported(fault("elevation"));
  const file = join(result.out, "gas/pipes.csv");
  writeFileSync(file, readFileSync(file, "utf8").replace(/,(sound_speed|350)$/gm, ""));
  expect(() => result.gas).toThrow(/pipes.csv.*row 2.*0 and 1500 m, but it has no sound_speed/);
  expect(refusal([edited("pipes.m", column("junction", "elevation", "0; 1e6"))])).toMatch(/row 9.*elevation/);
});

test("GasLib's heights are elevations, in any unit", () => {
  for (const height of ['unit="km" value="0.3"', 'value="300"']) {
    const result = gaslib(['<source id="in">', `$&<height ${height}/>`]);
    expect(result.gas.nodes.map(({ elevation }) => elevation)).toEqual([undefined, 300, undefined]);
    // At 50 bar and 15 °C, Z is 0.8945.
    expect(result.gas.pipes[0].soundSpeed).toBeCloseTo(Math.sqrt((0.8945 * 8.314 * 288.15) / 0.018), 1);
    expect(warnings(result)).toBe("");
  }
});

test("pipes' and compressors' own pressure limits narrow their nodes'", () => {
  expect(matgas(["0.01 0 7000000", "0.01 4500000 6500000"]).gas.nodes[1]).toMatchObject({
    minPressure: 45,
    maxPressure: 65,
  });
  expect(
    matgas(["6000000 1 1", "6000000 0 1"], compressor("1e100", "35e5 7e6 0 66e5")).gas.nodes,
  ).toMatchObject([
    { minPressure: 35, maxPressure: 70 },
    { minPressure: 40, maxPressure: 66 },
  ]);
  const { nodes } = gaslib(["</pipe>", '<pressureMax unit="bar" value="55"/>$&']).gas;
  expect(nodes.map(({ maxPressure }) => maxPressure)).toEqual([25, 55, 55]);
});

test("a GasLib station keeps those of its own limits that are tighter than its nodes'", () => {
  const limited = (least: number, most: number) =>
    gaslib([
      "</controlValve>",
      `<pressureInMin unit="bar" value="${least}"/><pressureOutMax unit="bar" value="${most}"/>$&`,
    ]).gas;
  expect(limited(40, 20).regulators).toMatchObject([{ minInlet: 40, maxOutlet: 20 }]);
  expect(limited(30, 25)).toEqual(gaslib().gas);
});

test("a one-way GasLib station with limits of its own warns of its bypass", () => {
  const result = gaslib(
    ['internalBypassRequired="0"', 'internalBypassRequired="1"'],
    ['value="-900"/>', 'value="0"/><pressureInMin unit="bar" value="40"/>'],
  );
  expect(warnings(result)).toMatch(/bypass is left out.*\[cv\]/);
});

test("a rating that leaves a junction no pressure is a warning, and holds at the other end", () => {
  const result = matgas(["0.01 0 7000000", "0.01 0 5000000"]);
  expect(result.gas.nodes.map(({ maxPressure }) => maxPressure)).toEqual([60, 50]);
  expect(warnings(result)).toContain("[pipe 1 at junction 1]");
});

test.each<[Edit, RegExp]>([
  [compressor("3e6", "0 7e6 0 7e6"), /compressors' power/],
  [column("delivery", "bid_price", "0; 3"), /Bids/],
  [column("pipe", "is_bidirectional", "0"), /one-way pipes/],
  [column("junction", "price_zone", "1; 1"), /junction.price_zone/],
  [added("mgc.leak = [1 2];"), /mgc.leak/],
  [column("junction", "elevation", "0; 10"), /^$/],
  [column("junction", "lat colour", "1 'red'; 2 'blue'"), /^$/],
  [["= 350", "= 1150"], /with defaults .* 372 m\/s/],
  [added(`${GAS} mgc.compressibility_factor = 0.9;`), /^$/],
  [["= 350;", `= 371; ${GAS} mgc.compressibility_factor = 0.8;`], /fits that gas without/],
  [added("mgc.temperature = 15;"), /temperature under 200 K/],
  [added("mgc.gas_molar_mass = 18;"), /molar mass over/],
  [added(`${GAS} mgc.gas_molar_mass = 0.022;`), /specific gravity gives 0.017376/],
  [["0.5 50000", "500 50000"], /diameter over 5 m/],
  [["50000 0.01", "50000 1"], /friction factor over/],
  [["6000000 1 1", "2000000 1 1"], /p_nominal lies outside/],
])("matgas with %j warns of %s", (edit, warning) => {
  expect(warnings(matgas(edit))).toMatch(warning);
});

test.each<[string, string, RegExp]>([
  ["</controlValve>", '<pressureLossIn unit="bar" value="1"/>$&', /losses inside stations/],
  ["</controlValve>", '<pressureDifferentialMax unit="bar" value="5"/>$&', /pressure difference/],
  ["</controlValve>", '<pressureSet unit="bar" value="20"/>$&', /pressureSet/],
  ["</pipe>", '<heatTransferCoefficient value="2"/>$&', /^$/],
  ['<innode id="mid">', '$&<height unit="m" value="9"/>', /count as level.*\[regulator cv\]/],
  ['value="0.8"', 'value="1.3"', /norm density gives/],
])("GasLib with %s as %s warns of %s", (before, after, warning) => {
  expect(warnings(gaslib([before, after]))).toMatch(warning);
});

test("a pipe that climbs more than its length is a warning", () => {
  const steep = matgas(["0.5 50000", "0.5 50"], column("junction", "elevation", "0; 100"));
  expect(warnings(steep)).toContain("more than its length");
});
