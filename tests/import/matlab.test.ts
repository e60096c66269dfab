import fc from "fast-check";
import { expect, test } from "vitest";
import { parseScript } from "../../toolkit/import/matlab/script.js";
import { fixture, imported } from "./support.js";

const valuesOf = (code: string) =>
  parseScript("a.m", code)
    .fields.get("x")
    .rows.map(({ values }) => values);
const TABLE = "x = [1 2 3; 4 5 6];\n";

test("a case in kVA and ohms is the case that it converts to", () => {
  const [{ power, notes }, plain] = ["feeder.m", "grid.m"].map((name) =>
    imported([fixture(name)], { name: "a" }),
  );
  expect(power).toEqual(plain.power);
  expect(notes).toContain('"if" block whose variable is 0. [fixed]');
  expect(notes).not.toContain("Fields that the model does not use");
});

test.each([
  ["x = 2 + 3 * 4 - 6 / 3 / 2", [[13]]],
  ["x = [-2^2, 2^-1, 2^3^2, 2*-3, 1--1, (1 + 2)*3]", [[-4, 0.5, 64, -6, 2, 9]]],
  ["x = [1 -2, 1 - 2, 1-2, 1- 2, 1 +2]", [[1, -2, -1, -1, -1, 1, 2]]],
  ["x = [6 / 3 -6/3 (1 -2) abs(1 -3) -Inf]", [[2, -2, -1, 2, -Infinity]]],
  ["a = 2; x = [a -a a (3) a - a]", [[2, -2, 2, 3, 0]]],
  ["x = 1 -2", [[-1]]],
  ["x = 1 + ...\n 2", [[3]]],
  ["pi = 3; x = pi", [[3]]],
  [
    `${TABLE}x(:, [1 3]) = x(:, [3 1])`,
    [
      [3, 2, 1],
      [6, 5, 4],
    ],
  ],
  [
    `${TABLE}x(:, 2:3) = -x(:, 1:2) * x(2, 1) + 1`,
    [
      [1, -3, -7],
      [4, -15, -19],
    ],
  ],
  [
    `${TABLE}x(:, 1) = 20./x(:, 2) + x(:, 1) .* x(:, 3).^2`,
    [
      [19, 2, 3],
      [148, 5, 6],
    ],
  ],
  [
    `${TABLE}x(:, 1) = [7; 8]; x(:, 2) = 0`,
    [
      [7, 0, 3],
      [8, 0, 6],
    ],
  ],
  [
    "define_constants; x = [PD BASE_KV ANGMIN PF MU_ANGMAX PMIN RAMP_30 MU_PMAX NCOST]",
    [[3, 10, 12, 14, 21, 10, 19, 22, 4]],
  ],
  [`[${"~, ".repeat(10)}a, b] = idx_gen(); x = [a b]`, [[22, 23]]],
  [`[${"~, ".repeat(17)}x] = idx_brch`, [[12]]],
  ["x = 1; off = false; if (off), x = 2; end", [[1]]],
])("%j gives %j", (code, values) => {
  expect(valuesOf(code)).toEqual(values);
});

test("arithmetic agrees with JavaScript's, however it is spaced", () => {
  const { sum } = fc.letrec((tie) => ({
    sum: fc
      .tuple(
        tie("term"),
        fc.array(fc.tuple(fc.constantFrom(..."+-*/"), fc.constantFrom("", " "), tie("term")), {
          maxLength: 3,
        }),
      )
      .map(
        ([first, rest]) => first + rest.map(([sign, space, term]) => space + sign + space + term).join(""),
      ),
    term: fc.oneof(
      { maxDepth: 2 },
      fc.integer({ min: 1, max: 99 }).map((n) => String(n / 7)),
      tie("sum").map((inner) => `(-${inner})`),
    ),
  }));
  const agrees = fc.property(sum, (text) => {
    const value = new Function(`return ${text}`)();
    fc.pre(Number.isFinite(value));
    expect(valuesOf(`x = [${text} -${text}]`)).toEqual([[value, new Function(`return -${text}`)()]]);
  });
  fc.assert(agrees, { seed: 3, numRuns: 200 });
});

test.each([
  ["system('ls')", /never run/],
  ["y = eval('1')", /never run/],
  ["y = constructor(1)", /never run/],
  ["y = unknown + 1", /never run/],
  ["y = x", /never run/],
  ["y = 'a' + 1", /never run/],
  ["y = 2i", /never run/],
  ["y = 1:3", /never run/],
  ["y = 2^-1^2", /never run/],
  ["y = x(:, 1)", /never run/],
  ["y = [1 [2]]", /never run/],
  ["x(1, 2) = 0", /never run/],
  ["x(:, 1) = []", /never run/],
  ["x(:, 1) = x(:, 2)'", /never run/],
  ["x(:, 1) = x(:, 2) > 2", /never run/],
  ["[a, b] = size(x)", /never run/],
  ["for i = 1:2, end", /never run/],
  ["on = 1; if on, y = 1; end", /never run/],
  ["off = 0; if off + 1, y = 1; end", /never run/],
  ["off = 0; if (off) + 1, y = 1; end", /never run/],
  ["off = 0; if off, else, y = 1; end", /never run/],
  ["off = 0; if off, if 1, end, y = 1; end", /never run/],
  ["off = 0; if off, y = 1;", /never closed/],
  ["x(:, 4) = 1", /x has no column 4/],
  ["y = x(1.5, 1)", /x has no row 1.5/],
  ["x(:, 1) = x(:, [1 2])", /differ in size: 2 by 1, and 2 by 2/],
  ["x(:, [1 2]) = x(:, [1 2]) * x(:, [1 2])", /matrix algebra/],
  ["x(:, 1) = 1 / x(:, 1)", /matrix algebra/],
  ["y = sqrt(-1)", /not a real number/],
  ["y = [1 2; 3]; y(:, 2) = 0", /This row has 1 values/],
  [`y = ${"(".repeat(100_000)}1`, /nested more than 32 deep/],
])("code number %# is refused at its line", (code, message) => {
  expect(() => valuesOf(TABLE + code)).toThrow(message);
  expect(() => valuesOf(TABLE + code)).toThrow(/^a.m, row 2: /);
});

test("a short file cannot ask for endless work", () => {
  const code = `x = [${"1;".repeat(10_000)}];\nx(:, 1) = x(:, [${"1 ".repeat(9000)}])`;
  expect(() => valuesOf(code)).toThrow(/row 2: .*more than the limit of 20000000 values/);
});
