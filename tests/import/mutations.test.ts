import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../lib/errors.js";
import { checkEverything } from "../../toolkit/case/check.js";
import { scratch } from "../support/folders.js";
import { fixture, imported, written } from "./support.js";

const RUNS = 150;

const NUMBERS = "0 -1 1 2 3 0.5 1e308 -1e308 1e-320 1e999 9999999999 Inf -Inf NaN".split(" ");
const DEBRIS = [
  ..."()*^+[]{}<>'\";,:=%#&/\\-.\n\0é ",
  "",
  "...",
  "null",
  "[]",
  "{}",
  "__proto__",
  "constructor",
];

const place = fc.nat({ max: 100_000 });

function replaceMatch(text: string, pattern: RegExp, at: number, replace: (found: string) => string) {
  const matches = [...text.matchAll(pattern)];
  const match = matches[at % matches.length];
  return match
    ? text.slice(0, match.index) + replace(match[0]) + text.slice(match.index + match[0].length)
    : text;
}

const mutation = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.tuple(place, fc.constantFrom(...NUMBERS)).map(
      ([at, number]) =>
        (text: string) =>
          replaceMatch(text, /-?\d[\d.]*/g, at, () => number),
    ),
  },
  fc.tuple(place, fc.constantFrom(...DEBRIS)).map(
    ([at, debris]) =>
      (text: string) =>
        replaceMatch(text, /\w+|\S/g, at, () => debris),
  ),
  fc.tuple(place, fc.nat(2)).map(
    ([at, copies]) =>
      (text: string) =>
        replaceMatch(text, /.*\n/g, at, (line) => line.repeat(copies)),
  ),
  place.map((at) => (text: string) => text.slice(0, at % (text.length + 1))),
);

test.each([
  ["grid.m", []],
  ["feeder.m", []],
  ["pipes.m", []],
  ["pipes.m", ["grid.m", "links.json"]],
  ["day.json", []],
  ["line.net", ["line.scn"]],
  ["line.scn", ["line.net"]],
  ["links.json", ["grid.m", "pipes.m"]],
  ["links.csv", ["grid.m", "pipes.m"]],
  ["hours.csv", ["grid.m", "pipes.m"]],
])("a damaged %s beside %j gives a sound case or a clear refusal", (name, others) => {
  const original = readFileSync(fixture(name), "utf8");
  const damaged = fc
    .array(mutation, { minLength: 1, maxLength: 3 })
    .map((steps) => steps.reduce((text, step) => step(text), original));
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(damaged, (text) => {
      let result: ReturnType<typeof imported>;
      try {
        result = imported([written(name, text), ...others.map(fixture)]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^\S+\.(m|json|net|scn|csv)\b/);
        expect(error.message).not.toMatch(/undefined|\[object|\.importing-/);
        outcomes.add("refused");
        return;
      }
      checkEverything(result.out);
      expect(result.notes).not.toMatch(/undefined|\[object/);
      outcomes.add("imported");
    }),
    { seed: 5, numRuns: RUNS },
  );
  expect(outcomes.size).toBe(2);
});

test("a damaged PyPSA folder gives a sound case or a clear refusal", () => {
  const [source, folder] = [fixture("pypsa"), scratch()];
  const damage = fc.tuple(fc.constantFrom(...readdirSync(source).sort()), mutation);
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(fc.array(damage, { minLength: 1, maxLength: 3 }), (steps) => {
      cpSync(source, folder, { recursive: true });
      for (const [name, step] of steps)
        writeFileSync(join(folder, name), step(readFileSync(join(folder, name), "utf8")));
      try {
        expect(imported([folder]).notes).not.toMatch(/undefined|NaN MW|\[object/);
        outcomes.add("imported");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^\S+\.csv\b/);
        expect(error.message).not.toMatch(/undefined|\[object|\.importing-/);
        outcomes.add("refused");
      }
    }),
    { seed: 5, numRuns: 2 * RUNS },
  );
  expect(outcomes.size).toBe(2);
});
