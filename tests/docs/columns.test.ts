import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { POWER_COLUMNS } from "../../services/eno/case/columns.js";
import { GAS_COLUMNS } from "../../services/gno/case/columns.js";

const sections = readFileSync(join(packageRoot, "docs/case-format.md"), "utf8").split(/^#+ /m);
const tables = Object.entries({ gas: GAS_COLUMNS, power: POWER_COLUMNS }).flatMap(([side, columns]) =>
  Object.entries(columns).map(([name, fields]) => [`${side}/${name}.csv`, Object.keys(fields)] as const),
);

test.each(tables)("the format page lists the columns of %s", (file, columns) => {
  const section = sections.find((text) => text.split("\n")[0].includes(file)) ?? "";
  const firstCells = section.match(/^\| `[^|]*/gm)?.join("") ?? "";
  expect(firstCells.match(/\w+/g)).toEqual(columns);
});
