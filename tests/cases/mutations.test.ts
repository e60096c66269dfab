import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../lib/errors.js";
import { original, parsed, sixBusWith, TABLES } from "./support.js";

const FILES = [...TABLES, "contract.yaml", "gas/settings.yaml", "power/settings.yaml"];
const PIECES = [
  ...",;\t\n\r\"'#:-[]{}&*!|>%?.\0 é",
  ...[
    "",
    "0",
    "-1",
    "1e999",
    "NaN",
    "1,234",
    "__proto__",
    "toString",
    "<<: ",
    "*a",
    "&a ",
    "---\n",
    "!!binary ",
    "null",
  ],
];

const mutation = fc.record({
  at: fc.nat(),
  remove: fc.oneof(fc.nat(3), fc.nat(60)),
  insert: fc.oneof(
    { arbitrary: fc.constantFrom(...PIECES).map((piece) => Buffer.from(piece)), weight: 5 },
    { arbitrary: fc.uint8Array({ maxLength: 4 }), weight: 1 },
  ),
});

/** NaN and empty text stand for values that were complained of, so a sound case holds neither. */
function holdsPlaceholder(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).some(holdsPlaceholder);
  return value === "" || Number.isNaN(value);
}

test.each(FILES)("a mutated %s gives a sound case or an input error", (path) => {
  const folder = sixBusWith({});
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
    let bytes = Buffer.from(original(path));
    for (const { at, remove, insert } of mutations) {
      const start = at % (bytes.length + 1);
      bytes = Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(start + remove)]);
    }
    writeFileSync(join(folder, path), bytes);
    try {
      expect(holdsPlaceholder(parsed(folder))).toBe(false);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.problems).not.toEqual([]);
      expect(error.message.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    }
  });
  fc.assert(property, { seed: 2021, numRuns: path.endsWith(".yaml") ? 150 : 40 });
});
