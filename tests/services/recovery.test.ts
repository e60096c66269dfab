import { afterAll, beforeAll, expect, test } from "vitest";
import { deploy } from "../support/deployment.js";
import { shortCase } from "../support/short-case.js";

let system;
beforeAll(async () => {
  system = await deploy(shortCase(), { operators: ["--disclose", "full", "--admm"] });
});
afterAll(() => system.close());

const resultOf = async (settings) => {
  const run = await system.run(settings);
  expect(run.error).toBeUndefined();
  return system.orchestrator.json(`/v1/runs/${run.id}/result`);
};

/** Each call as its request goes out, and again when its work is done but its ending has not arrived. */
const momentsOf = (...calls) => calls.flatMap((call) => [`${call} request`, `${call} reply`]);

/** Runs twice: undisturbed, and with `strike` at each moment in turn, one for each day. */
async function expectSameResult(settings, moments, strike) {
  const run = { ...settings, gasVariant: "congested", days: moments.length };
  const undisturbed = await resultOf(run);
  const waiting = [...moments];
  const strikes = [];
  let quiet = false;
  for (const [link, tap] of Object.entries(system.taps)) {
    tap.onCall = (method, moment) => {
      const now = `${link}.${method} ${moment}`;
      if (now === "eno.GetDay reply" && quiet) quiet = false;
      else if (!quiet && now === waiting[0]) {
        waiting.shift();
        // Let the day finish, so that the next strike meets a step that has not been done yet.
        quiet = !method.startsWith("Open");
        strikes.push(strike(tap));
      }
    };
  }
  const disturbed = await resultOf(run);
  for (const tap of Object.values(system.taps)) tap.onCall = () => {};
  await Promise.all(strikes);
  expect(waiting).toEqual([]);
  expect(disturbed).toEqual(undisturbed);
}

const kill = (role) => async (tap) => {
  const stopped = system[role].stop("SIGKILL");
  tap.cut();
  await stopped;
  await system[role].start();
};

const STEPS = ["gno.RunDay", "eno.RunDay", "exchange.GetLimits", "exchange.SubmitConsumption", "gno.GetDay"];

test.each(["gno", "eno", "orchestrator"])(
  "kill -9 of the %s at each step of a `co` day changes nothing",
  (role) => expectSameResult({ method: "co" }, ["eno.OpenRun reply", ...momentsOf(...STEPS)], kill(role)),
);

test.each(["gno", "eno"])("kill -9 of the %s around a nomination changes nothing", (role) =>
  expectSameResult({ method: "do" }, momentsOf("exchange.Nominate"), kill(role)),
);

test("the GNO's shared limits outlive kill -9", () =>
  expectSameResult({ method: "shared" }, momentsOf("gno.RunDay", "exchange.SubmitConsumption"), kill("gno")));

test.each([
  ["co", "GetLimits"],
  ["shared", "GetLimits"],
  ["do", "Nominate"],
])("a dropped link between the operators changes nothing in `%s`", (method, opening) =>
  expectSameResult({ method }, momentsOf(`exchange.${opening}`, "exchange.SubmitConsumption"), (tap) =>
    tap.cut(),
  ),
);
