import { writeFileSync } from "node:fs";
import { join } from "node:path";
import AdmZip from "adm-zip";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../lib/errors.js";
import { range } from "../../lib/numbers.js";
import { readSheet } from "../../lib/tables/sheet.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { written } from "../import/support.js";
import { copyOfSixBus } from "../support/folders.js";
import { parts, takeSheets, workbook, zipped } from "./support.js";

const SMALL = parts({
  a: [
    ["id", "x"],
    [1, 2],
  ],
});
const read = (bytes: Buffer) => () => readSheet(written("a.xlsx", bytes), ["id"]);
const withRows = (xml: string) => zipped({ ...SMALL, "xl/sheet0.xml": `<worksheet>${xml}</worksheet>` });

test("a zip that expands past the limit is refused, whatever size it declares", () => {
  const zip = new AdmZip(zipped(SMALL));
  zip.updateFile("xl/strings.xml", Buffer.alloc(65 * 2 ** 20, " "));
  const bytes = zip.toBuffer();
  expect(read(bytes)).toThrow("more than the limit of 64 MiB");
  // In the zip's directory, a part's size stands 22 bytes before its name.
  bytes.writeUInt32LE(100, bytes.lastIndexOf("xl/strings.xml") - 22);
  expect(read(bytes)).toThrow("damaged");
});

test.each([
  [
    "far cells",
    withRows(
      range(600)
        .map((i) => `<row><c r="NAA${i + 1}"><v>1</v></c></row>`)
        .join(""),
    ),
    "5000000 cells",
  ],
  ["a farther cell", withRows('<row><c r="XFD1"><v>1</v></c></row>'), "10000 columns"],
  [
    "a huge merge",
    workbook({ a: [["id"], [1]] }, { tail: '<mergeCell ref="A2:A9999999"/>' }),
    "5000000 cells",
  ],
  [
    "one long text in many cells",
    zipped({
      ...parts({ a: range(40).map(() => [['t="s"', "<v>0</v>"]]) }),
      "xl/strings.xml": `<sst><si><t>${"a".repeat(1e6)}</t></si></sst>`,
    }),
    "characters",
  ],
  ["many parts", zipped(Object.fromEntries(range(2001).map((i) => [i, ""]))), "2000 parts"],
  ["deep XML", withRows("<a>".repeat(40) + "</a>".repeat(40)), "damaged"],
  [
    "entities",
    zipped({ ...SMALL, "xl/strings.xml": `<!DOCTYPE a [<!ENTITY b "c">]>${SMALL["xl/strings.xml"]}` }),
    "damaged",
  ],
])("a workbook with %s is refused", (_, bytes, message) => {
  expect(read(bytes)).toThrow(message);
});

const folder = copyOfSixBus();
const clean = readPowerCase(folder);
const PARTS = parts(takeSheets(folder, "power"));

/** The half, or `undefined` after a clear refusal. */
function outcome(bytes: Buffer) {
  writeFileSync(join(folder, "power/power.xlsx"), bytes);
  try {
    return readPowerCase(folder);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.problems).not.toEqual([]);
    expect(error.message).not.toMatch(/undefined|\[object/);
    return undefined;
  }
}

test("a workbook with a damaged byte is refused, or reads the same", () => {
  const original = zipped(PARTS);
  const property = fc.property(fc.nat(original.length - 1), fc.nat(255), (at, byte) => {
    expect(outcome(Buffer.from(original).fill(byte, at, at + 1)) ?? clean).toEqual(clean);
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

test("mutated XML gives a sound half or a clear refusal", () => {
  const pieces = [
    "",
    "0",
    "-1",
    "1e999",
    "99999999",
    "A1",
    "ZZZ9",
    "e",
    "d",
    "b",
    "str",
    "row",
    "f",
    "<",
    "&#0;",
    "__proto__",
  ];
  const outcomes = new Set<boolean>();
  const property = fc.property(
    fc.constantFrom(...Object.keys(PARTS)),
    fc.nat(),
    fc.constantFrom(...pieces),
    (path, at, piece) => {
      const words = PARTS[path].split(/(?<=[">])([\w./]+)(?=["<])/);
      const half = outcome(
        zipped({ ...PARTS, [path]: words.with((2 * at + 1) % (words.length - 1), piece).join("") }),
      );
      JSON.stringify(half, (_, value) => (Number.isNaN(value) ? expect.unreachable() : value));
      outcomes.add(half === undefined);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 200 });
  expect(outcomes.size).toBe(2);
});
