import { expect, test } from "vitest";
import { edited, fixture, imported, refusal, solved, written } from "./support.js";

const [NET, SCN] = [fixture("line.net"), fixture("line.scn")];
const clean = imported([SCN, NET]).gas;

test("bar is absolute, barg is not, and norm volume becomes mass", async () => {
  expect(clean.nodes[0]).toEqual({ id: "Köln", minPressure: 16.01325, maxPressure: 25 });
  expect(clean.loads).toMatchObject([{ demand: 80 }]);
  expect(clean.wells).toMatchObject([{ minOutput: 80, maxOutput: 80 }]);
  expect(clean.regulators).toMatchObject([{ id: "cv", maxFlow: 720, reverse: "none" }]);
  expect((await solved("gas", imported([NET, SCN]).out)).days[0].status).toBe("ok");
});

test("a pipe's constant follows Nikuradse and Papay", () => {
  // At 50 bar and 15 °C, Z is 0.8945. With D/k = 10,000 the friction factor is 0.011976.
  const soundSpeed = Math.sqrt((0.8945 * 8.314 * 288.15) / 0.018);
  const expected = (3.6e5 * (Math.PI / 16)) / (soundSpeed * Math.sqrt((0.011976 * 50_000) / 0.5));
  expect(clean.pipes[0].weymouth).toBeCloseTo(expected, 3);
});

test("other units and character references give the same case", () => {
  const net = edited(
    "line.net",
    ['unit="km" value="50"', 'unit="m" value="5e4"'],
    ['unit="mm" value="500"', "value='50' unit='cm'"],
    ['unit="Celsius" value="15"', 'unit="K" value="288.15"'],
    ['id="Köln"', 'id="K&#246;ln"'],
  );
  const scn = edited("line.scn", [
    'unit="1000m_cube_per_hour" value="100"',
    'unit="m_cube_per_hour" value="1e5"',
  ]);
  expect(imported([net, scn]).gas).toEqual(clean);
});

test("without a scenario, sinks are offtakes", () => {
  const { gas, notes } = imported([NET]);
  expect(gas.contract.units).toMatchObject([{ id: "Köln", maxGas: 320 }]);
  expect(notes).toMatch(/Warnings\n.*No .scn file/);
});

test("--flexible-supply frees the wells up to their capacity", () => {
  expect(imported([NET, SCN], { flexibleSupply: true }).gas.wells).toMatchObject([
    { minOutput: 0, maxOutput: 400 },
  ]);
});

test("one of several scenarios must be chosen", () => {
  const scn = edited("line.scn", ["</scenario>", '$&<scenario id="idle"/>']);
  expect(refusal([NET, scn])).toMatch(/2 scenarios.*--scenario.*winter, idle/);
  expect(imported([NET, scn], { scenario: "winter" }).gas).toEqual(clean);
  expect(imported([NET, scn], { scenario: "idle" }).gas.loads).toMatchObject([{ demand: 0 }]);
});

test("what the model lacks is listed", () => {
  const net = edited(
    "line.net",
    ["</controlValve>", '<pressureSet unit="bar" value="20"/>$&'],
    ["</pipe>", '$&<resistor id="r" from="in" to="mid"><pressureLoss unit="bar" value="1"/></resistor>'],
  );
  const { notes } = imported([net, SCN, written("line.cs", "<compressorStations/>")]);
  for (const text of ["pressureSet", "fixed pressure loss", "line.cs: The whole file"]) {
    expect(notes).toContain(text);
  }
});

test.each<[string, string, RegExp]>([
  ['unit="km"', 'unit="kms"', /row 30, column length: "kms" is no unit/],
  ['value="0.05"', 'value="0,05"', /row 32, column roughness: "0,05" is not a number/],
  ['<length unit="km" value="50"/>', "", /row 27: <pipe> has no <length>/],
  ['to="mid"', 'to="mud"', /row 27: There is no node "mud". Did you mean "mid"/],
  ["</pipe>", "</pipes>", /row 33: This XML cannot be read/],
  ["<network", '<!DOCTYPE a [<!ENTITY b "c">]><network', /row 2: A DOCTYPE/],
])("%s as %s is refused", (before, after, message) => {
  expect(refusal([edited("line.net", [before, after]), SCN])).toMatch(message);
});

test("a scenario needs its own network", () => {
  expect(refusal([SCN])).toMatch(/needs its network/);
  expect(refusal([NET, edited("line.scn", ['id="in"', 'id="other"'])])).toMatch(/row 4: .*no node "other"/);
});
