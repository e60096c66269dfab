import { expect, test } from "vitest";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { dayOf, line, unit } from "./support.js";

const failure = (...day) => expect(() => scheduleDay(dayOf(...day)));

test("power that cannot get out names its period, its unit and its line, and nothing else", () => {
  const stuck = unit("stuck", { bus: "b", minOutput: 50, mustRun: true });
  const fine = unit("fine", { minOutput: 5, mustRun: true });
  failure([90, 90], [fine, stuck], {
    buses: ["a", "b"],
    lines: [line("L7", "b", "a", { limit: 30 })],
  }).toThrow(
    "in period 1, 20 MW cannot be balanced. These limits conflict: line L7 (limit, 30 MW); unit stuck (must_run and p_min, 50 MW).",
  );
});

test("a ramp that cannot follow the load is named", () => {
  const slow = unit("slow", { rampDown: 10, shutdownLimit: 0, initial: { hours: 9, output: 100 } });
  failure([90, 80, 20], [slow]).toThrow(/period 3, 50 MW .* unit slow \(ramp_down/);
});

test("a reserve that no unit can hold is named", () => {
  const reserves = [{ id: "spin", requirement: 150, profile: [0, 1] }];
  failure([10, 10], [unit("G")], { reserves }).toThrow(/period 2, reserve is 50 MW short.*reserve spin/);
});

test("a must-run unit that still has to rest is named", () => {
  const torn = unit("torn", { mustRun: true, minDown: 3, initial: { hours: -1 } });
  failure([10], [torn]).toThrow(/period 1.*unit torn \(must_run, min_down/);
});
