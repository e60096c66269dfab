import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { edited, fixture, imported, refusal, solved } from "./support.js";

test("a small day costs what its schedule by hand does", async () => {
  // The base unit makes 50, 100 and 40 MW. The peaker starts cold for 20 MW and the reserve.
  const summary = await solved("power", imported([fixture("day.json")]).out);
  expect(summary.electricityCost).toBeCloseTo(500 + 1400 + 400 + 1000 + 150, 4);
});

test("every rule of the format arrives", () => {
  const { power } = imported([fixture("day.json")]);
  expect(power.contract.periodsPerDay).toBe(3);
  expect(power.reserves).toMatchObject([{ requirement: 10, profile: [0, 1, 0] }]);
  expect(power.renewables).toMatchObject([
    { capacity: 20, profile: [0.5, 0.5, 1], minProfile: [0.25, 0.25, 0] },
  ]);
  expect(power.units).toMatchObject([
    { mustRun: true, initial: { hours: 5, output: 50 } },
    {
      startupLimit: 35,
      shutdownLimit: 38,
      initial: { hours: -2 },
      startupCosts: [{ cost: 100 }, { hoursOff: 3 }],
    },
  ]);
});

test("a point above the convex curve is dropped, and said to be", () => {
  const { power, notes } = imported([edited("day.json", ['"cost": 600', '"cost": 900'])]);
  expect(power.units[0].curve).toMatchObject({ points: [{ output: 20 }, { output: 100 }] });
  expect(notes).toMatch(/above a convex curve.*\[base\]/);
});

test.each(["=SUM(A1)", "__proto__", "-5", "a,b", "# c"])("the id %s stays text", (id) => {
  const { out, power } = imported([edited("day.json", ["peaker", id], ["river", id])]);
  expect(power.units.map((unit) => unit.id)).toContain(id);
  expect(power.renewables[0].id).toBe(id);
  const units = readFileSync(join(out, "power/units.csv"), "utf8");
  expect(units).not.toMatch(/^=/m);
  expect(units).toContain(",-2,");
});

test.each<[string, string, RegExp]>([
  ["[60, 130, 60]", "[60, 130]", /column demand: There are 2 values for 3 periods/],
  [
    '"ramp_up_limit": 25',
    '"ramp_up_limit": "25"',
    /thermal_generators.peaker.ramp_up_limit: .*expected number/,
  ],
  ['"power_output_minimum": 10', '"power_output_minimum": 70', /thermal_generators.peaker: .*is above p_max/],
  ['"peaker"', '"base"', /row \d+: The key "base" appears twice/],
  ['"peaker"', '"b\\u0061se"', /row \d+: The key "b\\u0061se" appears twice/],
  ['"demand":', '/* MW */ "demand":', /row 3: This is not valid JSON/],
  ["[60, 130, 60]", "[60, 130, 60,]", /row 3: This is not valid JSON/],
  ['"demand":', '"demand"', /row 3: This is not valid JSON/],
])("%s as %s is refused", (before, after, message) => {
  expect(refusal([edited("day.json", [before, after])])).toMatch(message);
});
