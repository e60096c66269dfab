import { expect, test } from "vitest";
import { missedFinalLevel } from "../../lib/results/final-level.js";
import { brokenBy, type Fault } from "./tamper.js";

const edit = (id, values, day?, period?) => (w) => w.edit("power/storage", id, values, day, period);
const noted = (id) => (w) => {
  w.set("Battery", { final: 11 });
  for (const day of w.summary.days) day.notes.push(missedFinalLevel(id, 10, 11));
};

test.each<Fault>([
  ["a charge over the limit", (w) => w.set("Battery", { maxCharge: 4.99 }), ["store-limit Battery"]],
  ["a discharge over the limit", (w) => w.set("Lake", { maxDischarge: 4.99 }), ["store-limit Lake"]],
  ["a level over the capacity", (w) => w.set("Battery", { capacity: 13.9 }), ["store-limit Battery"]],
  [
    "a level under 0",
    (w) => {
      w.set("Battery", { initial: -1, final: -1 });
      for (const day of w.tables)
        for (const row of day["power/storage"]) if (row.id === "Battery") row.level -= 11;
    },
    ["store-limit Battery"],
  ],
  ["a spill with no inflow", edit("Battery", { spill: 1 }), ["store-level Battery", "store-limit Battery"]],
  ["a spill that is left out", edit("Lake", { spill: undefined }, 2, 4), ["store-level Lake"]],
  ["a wrong charging loss", (w) => w.set("Battery", { chargeEfficiency: 0.81 }), ["store-level Battery"]],
  [
    "a wrong discharging loss",
    (w) => w.set("Battery", { dischargeEfficiency: 0.51 }),
    ["store-level Battery"],
  ],
  ["an inflow that ignores its profile", (w) => w.set("Lake", { profile: [2] }), ["store-level Lake"]],
  ["a wrong initial level", (w) => w.set("Battery", { initial: 9 }), ["store-level Battery"]],
  [
    "a day that starts again from the initial level",
    (w) => {
      for (const row of w.tables[1]["power/storage"]) if (row.id === "Lake") row.level -= 1;
    },
    ["store-level Lake"],
  ],
  [
    "charging and discharging at once",
    edit("Battery", { charge: 1, discharge: 1 }, 1, 4),
    ["store-level Battery", "store-one-way Battery"],
  ],
  ["a final level that is missed", (w) => w.set("Battery", { final: 10.01 }), ["store-final Battery"]],
  ["a missed final level with another store's note", noted("Lake"), ["store-final Battery"]],
  ["a store at the wrong bus", (w) => w.set("Lake", { bus: "3" }), ["power-balance 2", "power-balance 3"]],
  ["a cost that is left out", (w) => w.set("Lake", { cost: 1 }), ["totals"]],
])("catches %s", (_, change, rules) => {
  expect(brokenBy(change)).toEqual(rules);
});

test("accepts a missed final level that the day notes", () => {
  expect(brokenBy(noted("Battery"))).toEqual([]);
});

test("accepts a day that ends under the final level, where the horizon goes on", () => {
  const lookingAhead = (w) => [
    w.set("Battery", { final: 11 }),
    Object.assign(w.summary.settings, { lookAhead: 2 }),
  ];
  expect(brokenBy(lookingAhead)).toEqual([]);
});
