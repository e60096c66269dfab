import { expect, test } from "vitest";
import { TOTALS } from "../../lib/run/result.js";
import { describeVerdict } from "../../toolkit/verify/describe.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { brokenBy, type Fault, worked } from "./tamper.js";

test("passes the worked example", () => {
  expect(worked().verdict()).toMatchObject({
    passed: true,
    audited: ["gas", "power"],
    violations: [],
    notes: [],
  });
});

test("names the day, the period, the part and both figures", () => {
  const { set, verdict } = worked();
  set("G", { maxOutput: 45 });
  expect(describeVerdict(verdict())).toContain(
    "[output] day 1, period 3, G: The output is 50, above its limit of 45.",
  );
});

test.each<Fault>([
  ["a repeated row", (w) => w.tables[1]["gas/pipes"].push({ ...w.row("gas/pipes", "P1") }), ["rows P1"]],
  [
    "a row for an unknown id",
    (w) => w.edit("power/lines", "L12", { id: "__proto__" }),
    ["rows L12", "rows __proto__"],
  ],
  ["a row for an unknown period", (w) => w.edit("power/lines", "L12", { period: 5 }), ["rows L12"]],
  ["a missing table", (w) => delete w.tables[0]["gas/wells"], ["rows W"]],
  ["NaN", (w) => w.edit("gas/pipes", "P1", { flow: Number.NaN }), ["rows P1"]],
  ["an infinite price", (w) => w.edit("power/buses", "1", { price: Infinity }), ["rows 1"]],
  ["an empty cell", (w) => w.edit("gas/nodes", "A", { price: undefined }), ["rows A"]],
  ["a unit that is half on", (w) => w.edit("power/units", "U", { on: 0.5 }), ["rows U"]],
  ["a missing day", (w) => Object.assign(w.summary.settings, { days: 3 }), ["days"]],
  ["a misnumbered day", (w) => Object.assign(w.summary.days[1], { day: 3 }), ["days"]],
  ["a method that is not the settings'", (w) => Object.assign(w.summary, { method: "do" }), ["days"]],
  ["a day with no gap", (w) => delete w.summary.days[0].gap, ["totals"]],
  ["a cost left out", (w) => [delete w.summary.gasCost, delete w.summary.days[0].gasCost], ["totals"]],
])("catches %s", (_, change, rules) => {
  expect(brokenBy(change)).toEqual(rules);
});

test.each(Object.keys(worked().tables[1]))("catches a missing row of %s", (name) => {
  const { tables, verdict } = worked();
  tables[1][name].pop();
  expect(verdict().violations).toMatchObject([{ rule: "rows", day: 2, period: 4 }]);
});

test.each([...TOTALS, "systemCost"] as const)("catches a wrong %s, for the run and for a day", (name) => {
  const { summary, verdict } = worked();
  summary[name] = Number(summary[name]) + 0.1;
  expect(verdict().violations.map(({ rule, day }) => [rule, day])).toEqual([["totals", undefined]]);
  summary.days[1][name] = Number(summary.days[1][name]) + 0.1;
  expect(verdict().violations[0]).toMatchObject({ rule: "totals", day: 2 });
});

test.each(["gas", "power"] as const)("audits the %s side alone, and says so", (side) => {
  const { result, halves, set } = worked();
  const alone = () => verifyResult(result, { [side]: halves[side] });
  expect(alone()).toMatchObject({ passed: true, audited: [side] });
  expect(describeVerdict(alone())).toContain("and the coupling were not audited");
  set("P1", { maxFlow: 1 });
  set("L12", { limit: 1 });
  expect(new Set(alone().violations.map(({ id }) => id))).toEqual(new Set([side === "gas" ? "P1" : "L12"]));
});

test("does not pass totals alone", () => {
  const { summary, halves } = worked();
  const verdict = verifyResult({ summary, tables: [{}, {}] }, halves);
  expect(verdict).toMatchObject({ passed: false, outcome: "unaudited", audited: [] });
  expect(describeVerdict(verdict)).toContain("nothing could be audited");
});

test("never passes a gas-infeasible day, and still audits its power side and the other days", () => {
  const { summary, edit, verdict, broken } = worked();
  summary.days[0].status = "gas-infeasible";
  edit("gas/pipes", "P1", { flow: 0 });
  expect(verdict()).toMatchObject({ passed: false, outcome: "unsolved", unsolvedDays: [{ day: 1 }] });
  edit("power/units", "U", { reserve: 0 });
  edit("gas/valves", "V1", { open: 0 }, 2);
  expect(broken()).toEqual(["reserve", "valve V1"]);
});

test("never passes a day that did not converge, and holds it to every rule", () => {
  const { summary, edit, verdict } = worked();
  summary.days[0].status = "not-converged";
  expect(verdict()).toMatchObject({ passed: false, outcome: "unsolved" });
  edit("gas/pipes", "P1", { flow: 0 });
  expect(verdict().outcome).toBe("failed");
});
