import { describe, expect, it } from "vitest";
import { copyOfSixBus } from "../support/folders.js";
import { runAndVerify } from "../support/runs.js";
import { edit } from "../support/short-case.js";
import { audit, dayOf, network, node, pipe, well } from "./networks.js";

const CAUSE = "Period 1: the network needs more gas to be taken than the units burn.";
const REMEDY = "--method shared schedules around this";

const line = { nodes: [node("a"), node("b")], pipes: [pipe("a", "b", 2)], wells: [well("a")] };
const noteOf = (parts, method, burnt, maxGas = 100) =>
  audit(dayOf(network({ ...line, ...parts }, [["b", maxGas]]), { method }), [[burnt]], [[maxGas]]).notes[0];

describe.each([
  ["a well's minimum", { wells: [well("a", 100, 1, 60)] }, "well Wa min 60"],
  ["a pressure maximum", { nodes: [node("a", 45), node("b", 30, 35)] }, "node b pressure_max 35"],
])("where %s forces a flow", (_, parts, limit) => {
  it.each(["co", "do", "shared", "admm", "joint"])("%s leads with the cause", (method) => {
    const note = noteOf(parts, method, 10);
    expect(note.slice(0, CAUSE.length)).toBe(CAUSE);
    expect(note).toContain(limit);
    expect(note.includes(REMEDY)).toBe(method === "co" || method === "do");
  });

  it("too much gas is another fault", () => {
    expect(noteOf(parts, "co", 95)).toMatch(/^Period 1: the network cannot deliver this consumption. These/);
  });
});

it("names no method where the wells force more than the units could ever take", () => {
  const note = noteOf({ wells: [well("a", 100, 1, 60)] }, "co", 10, 20);
  expect(note).toContain("needs more gas to be taken than the units can take");
  expect(note).not.toContain("shared");
});

it("six-bus with 150 MW of wind fails by co with that advice, and the advice works", async () => {
  const folder = copyOfSixBus();
  edit(folder, "power/renewables.csv", ",50,", ",150,");
  const dayBy = async (method) =>
    (await runAndVerify(folder, ["--method", method, "--gap", "0.01"])).summary.days[0];
  const { status, notes } = await dayBy("co");
  expect(status).toBe("gas-infeasible");
  expect(notes[0]).toMatch(/^Period \d+: the network needs more gas to be taken.*--method shared/);
  expect(await dayBy("shared")).toMatchObject({ status: "ok", notes: [] });
});
