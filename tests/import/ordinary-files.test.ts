import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { scratch } from "../support/folders.js";
import { edited, fixture, imported, refusal, solved, succeeds, written } from "./support.js";

const fault = (name: string, file: string) => [join(packageRoot, "tests/fixtures/faults", name, file)];

async function pipeFlow(folder: string) {
  const out = join(scratch(), "result");
  await succeeds("gas", folder, "--out", out);
  await succeeds("verify", out);
  const [header, row] = readFileSync(join(out, "gas/pipes.csv"), "utf8")
    .split("\n")
    .map((line) => line.split(","));
  return Number(row[header.indexOf("flow")]);
}

test("loads in kW are converted", async () => {
  const { out } = imported(fault("matlab-unit-conversion", "grid.m"));
  expect((await solved("power", out)).electricityCost).toBeCloseTo(2600, 4);
});

test("a bus of type 0 is an ordinary bus", async () => {
  const { out, notes } = imported(fault("bus-type-0", "grid.m"));
  expect((await solved("power", out)).electricityCost).toBeCloseTo(2600, 4);
  expect(notes).toContain("type 0 is an ordinary bus, in service. [2]");
});

test("an unused extension of the wrong length is left out", async () => {
  const { out, notes } = imported(fault("short-extension-table", "pipes.m"));
  expect(await pipeFlow(out)).toBeCloseTo(331.85, 1);
  expect(notes).toContain("junction_data has 1 rows, and junction has 2");
});

test.each(["zone p_max", "status"])("an extension of the wrong length with %s is refused", (columns) => {
  const extension = `%column_names% ${columns}\nmgc.junction_data = [1 1; 1 1; 1 1];\n`;
  expect(refusal([edited("pipes.m", [/mgc.pipe =/, `${extension}$&`])])).toMatch(/junction_data has 3 rows/);
});

test("a rounded nomination flows", async () => {
  const { out, notes } = imported(fault("nomination-rounding", "pipes.m"));
  expect(await pipeFlow(out)).toBeCloseTo(72, 5);
  expect(notes).toContain("That is rounding");
});

test.each([
  [20.01, 72],
  [19.99, 72],
  [20.02, 72.072],
  [19.98, 71.928],
])("a supply of %d kg/s for a load of 20 becomes %d t/h", (supply, flow) => {
  const text = readFileSync(fault("nomination-rounding", "pipes.m")[0], "utf8");
  const [well] = imported([written("pipes.m", text.replaceAll("20.005", String(supply)))]).gas.wells;
  expect(supply > 20 ? well.minOutput : well.maxOutput).toBeCloseTo(flow, 9);
});

test("each part of a network is balanced alone", () => {
  const text = readFileSync(fault("nomination-rounding", "pipes.m")[0], "utf8")
    .replace("mgc.junction = [", "$&\n3 3e6 6e6 6e6 1 1")
    .replace("mgc.receipt = [", "$&\n2 3 0 29.995 29.995 0 1")
    .replace("mgc.delivery = [", "$&\n2 3 0 30 30 0 1");
  const { wells } = imported([written("pipes.m", text)]).gas;
  expect([wells[0].minOutput, wells[1].maxOutput]).toEqual([72, 108]);
});

test("a GasLib nomination that is off by 0.048% is balanced", () => {
  const raised = readFileSync(fixture("line.scn"), "utf8").replace(
    /(<flow[^>]*value=")([\d.]+)/,
    (_, start, flow) => start + flow * 1.00048,
  );
  const { gas, notes } = imported([fixture("line.net"), written("line.scn", raised)]);
  expect(notes).toContain("That is rounding");
  expect(gas.wells[0].minOutput).toBeCloseTo(
    imported(["line.net", "line.scn"].map(fixture)).gas.wells[0].minOutput,
    8,
  );
});

test("a grid with no bus in service is refused by name", () => {
  expect(refusal(fault("all-buses-isolated", "grid.m"))).toMatch(/^\S+grid.m, row 4: Every bus is isolated/);
  expect(refusal([edited("grid.m", [/mpc.bus = [^\]]*/, "mpc.bus = ["])])).toMatch(
    /row 5: The bus table has no rows/,
  );
});
