/** Our versions of the paper's Tables 3 to 6, from verified runs of six-bus. Usage: npm run paper [-- TABLE...] */
import { ExitCode } from "../../lib/service/program.js";
import { TABLES } from "./tables.js";

const asked = process.argv.slice(2);
const unknown = asked.find((number) => !TABLES.has(number));

if (unknown === undefined) {
  for (const [number, { title, make }] of TABLES) {
    if (asked.length === 0 || asked.includes(number))
      console.log(`Table ${number}: ${title}\n\n${await make()}\n`);
  }
} else {
  console.error(`There is no table ${unknown}. Choose among ${[...TABLES.keys()].join(", ")}.`);
  process.exitCode = ExitCode.badInput;
}
