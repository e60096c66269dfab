import { expect, test } from "vitest";
import { checkEverything } from "../../toolkit/case/check.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { parsed, problemsOf, sixBusWith } from "./support.js";

/** Pipe 1's ends allow a mean pressure of 112.5 to 135. */
function problemsWith(cells: string, edits = {}) {
  const pipes = `id,from,to,weymouth,flow_max,linepack,linepack_initial,linepack_final\n1,2,1,50.6,,${cells}\n`;
  return problemsOf(
    sixBusWith({ "gas/pipes.csv": pipes, "gas/settings.yaml": [/variants:.*/s, ""], ...edits }),
  );
}

test.each(["8,,", "8,900,1080", "8,1080,0", "0,900,900", ",,"])("accepts the linepack cells %s", (cells) => {
  expect(problemsWith(cells)).toEqual([]);
});

test.each([
  ["8,120,", /^gas\/pipes.csv:2:linepack_initial .* no less than 900\./],
  ["8,1081,", /^gas\/pipes.csv:2:linepack_initial .* no more than 1080\./],
  ["8,,1081", /^gas\/pipes.csv:2:linepack_final .* no more than 1080\./],
  [",900,", /^gas\/pipes.csv:2:linepack_initial The pipe has no linepack\./],
])("refuses the linepack cells %s", (cells, problem) => {
  expect(problemsWith(cells)).toEqual([expect.stringMatching(problem)]);
});

test("refuses linepack beside a node with no maximum pressure", () => {
  const unlimited = { "gas/nodes.csv": ["1,105,135", "1,105,"] };
  expect(problemsWith("8,,", unlimited)).toEqual([
    expect.stringMatching(/^gas\/pipes.csv:2:linepack Node "1" has no pressure_max/),
  ]);
  expect(problemsWith("0,,", unlimited)).toEqual([]);
});

test.each([
  ["V,1,400,401,", "initial"],
  ["V,1,400,200,401", "final"],
  ["V,9,400,200,", "node"],
])("refuses the store %s", (row, column) => {
  expect(problemsOf(sixBusWith({ "gas/storage.csv": `id,node,capacity,initial,final\n${row}\n` }))).toEqual([
    expect.stringContaining(`gas/storage.csv:2:${column} `),
  ]);
});

test("six-bus-storage is the congested six-bus with linepack, a gas store and a battery", () => {
  const { gas, power } = parsed(locateCase("six-bus-storage"));
  const congested = checkEverything(locateCase("six-bus"), { gasVariant: "congested" });
  const contract = { ...congested.gas.data.contract, name: "six-bus-storage" };
  expect(gas).toMatchObject({ ...congested.gas.data, contract, storage: [{ id: "V1" }] });
  expect(power).toMatchObject({ ...congested.power.data, contract, storage: [{ id: "B1" }] });
  expect(gas.pipes.map(({ linepack }) => linepack)).toEqual([8, 8, 12, 10, 10]);
});
