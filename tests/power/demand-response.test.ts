import { expect, test } from "vitest";
import { redispatchDay } from "../../services/eno/model/redispatch.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { column, dayOf, linear, unit } from "./support.js";

const demand = [50, 50, 150, 150];
const tariffOf = ["low", "low", "high", "high"];

function responsiveDay(changes = {}, settings = { demandResponse: true }) {
  const demandResponse = {
    minSatisfaction: 0.9,
    maxPriceChange: 1,
    selfElasticity: -0.5,
    pricing: "hourly",
    tariffOf,
    crossElasticity: tariffOf.map((own) => tariffOf.map((other) => (own === other ? 0 : 0.01))),
    ...changes,
  };
  const units = [unit("base", { fuel: "gas" }), unit("peak", { curve: linear(50) })];
  return dayOf(demand, units, { demandResponse, settings });
}

test("load moves off the peak as far as satisfaction allows, and follows the elasticities", () => {
  const schedule = scheduleDay(responsiveDay());
  const [price, adjusted] = ["price_change", "adjusted"].map((name) => column(schedule, "demand", name));
  expect(adjusted[0] + adjusted[1]).toBeCloseTo(120);
  expect(adjusted[2] + adjusted[3]).toBeCloseTo(280);
  expect(adjusted[0] / 50 - 1).toBeCloseTo(-0.5 * price[0] + 0.01 * (price[2] + price[3]), 3);
});

test("a time-of-use tariff has one price for each of its periods, within the cap", () => {
  const schedule = scheduleDay(responsiveDay({ pricing: "by-period", maxPriceChange: 0.1 }));
  const price = column(schedule, "demand", "price_change");
  expect(price).toEqual([-0.1, -0.1, price[2], price[2]]);
  expect(price[2]).toBeGreaterThan(0);
});

test("load stays as it is unless the run asks for demand response", () => {
  expect(column(scheduleDay(responsiveDay({}, {})), "demand", "adjusted")).toEqual(demand);
});

test("a redispatch keeps the planned prices", () => {
  const day = responsiveDay();
  const planned = scheduleDay(day);
  const schedule = redispatchDay(day, planned, [[0, 0, 0, 0]]);
  expect(schedule.totals.loadShed).toBeGreaterThan(0);
  for (const name of ["price_change", "adjusted"]) {
    expect(column(schedule, "demand", name)).toEqual(column(planned, "demand", name));
  }
});
