// Writes what follows from the components' declarations: the tables of columns in the manual, and the result
// columns for the code that may import no operator. `npm run components` runs it.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { tableFormats } from "../dist/lib/case/component.js";
import { resultName } from "../dist/lib/case/component-results.js";
import { POWER_COMPONENTS, POWER_RESULTS } from "../dist/services/eno/components/index.js";
import { GAS_COMPONENTS } from "../dist/services/gno/components/index.js";

const root = new URL("..", import.meta.url);
const code = (text) => `\`${text}\``;
const row = (cells) => `|${cells.map((cell) => (cell ? ` ${cell} ` : " ")).join("|")}|`;
const table = (header, rows) =>
  [row(header), `|${"---|".repeat(header.length)}`, ...rows.map(row)].join("\n");

/** Neighbours that are alike, such as `from` and `to`, share an entry. */
function grouped(items, alike) {
  const groups = [];
  for (const item of items) {
    if (groups.length > 0 && alike(groups.at(-1)[0], item)) groups.at(-1).push(item);
    else groups.push([item]);
  }
  return groups;
}

function columnTable(columns) {
  const groups = grouped(Object.keys(columns), (one, other) => columns[one] === columns[other]);
  const rows = groups.map((names) => {
    const { unit, empty = "-", optional, meaning } = columns[names[0]];
    return [names.map(code).join(", "), unit, empty, optional ? `Optional. ${meaning}` : meaning];
  });
  return table(["Column", "Unit", "Empty", "Meaning"], rows);
}

function caseTables(side, components) {
  const groups = grouped(tableFormats(components), (one, other) => one.columns === other.columns);
  const sections = groups.flatMap((formats) => [
    `### ${formats.map(({ table }) => `${side}/${table}.csv`).join(" and ")}`,
    ...formats.flatMap(({ about }) => about ?? []),
    columnTable(formats[0].columns),
  ]);
  return sections.join("\n\n");
}

function changeTable() {
  const rows = Object.entries({ gas: GAS_COMPONENTS, power: POWER_COMPONENTS }).flatMap(
    ([side, components]) =>
      Object.values(components)
        .filter(({ changes }) => changes)
        .map(({ table, changes: { columns = {}, outage } }) => {
          const named = (tighter) => Object.keys(columns).filter((column) => columns[column] === tighter);
          const lists = ["lower", "higher"].map((tighter) => named(tighter).map(code).join(", "));
          return [side, code(table), ...lists, outage?.means ?? "Refused."];
        }),
  );
  return table(["Half", "Table", "Lower is tighter", "Higher is tighter", "`available` 0"], rows);
}

const results = Object.entries({ power: POWER_RESULTS, gas: GAS_COMPONENTS }).flatMap(([side, components]) =>
  Object.values(components)
    .filter(({ results }) => results)
    .map((component) => {
      const { columns, optionalColumns = [], summedAs, rare, about } = component.results;
      return {
        name: resultName(side, component),
        columns: summedAs ? columns : ["id", ...columns],
        optionalColumns,
        optional: component.optional,
        rare: rare || component.optional,
        about,
      };
    }),
);

function resultTable() {
  const rows = results.map(({ name, columns, optionalColumns, rare, about }) => [
    code(`${name}.csv`),
    code([...columns, ...optionalColumns].join(", ")),
    [rare && "Only where the case has them.", about].filter(Boolean).join(" "),
  ]);
  return table(["File", "Further columns", "Notes"], rows);
}

function resultColumns() {
  const list = (words) => `[${words.map((word) => `"${word}"`).join(", ")}]`;
  const byTable = (key) => results.map((each) => `  "${each.name}": ${list(each[key])},\n`).join("");
  const named = (key) => results.filter((each) => each[key]).map(({ name }) => name);
  const optional = named("optional").map((name) => `"${name}"`);
  return `// Written by \`npm run components\` from services/*/components. Do not edit.

/** Each table's columns after \`day, period\`, in the order of the file. */
export const TABLE_COLUMNS = {\n${byTable("columns")}} as const;

/** The columns that follow those, where any row has them. */
export const OPTIONAL_COLUMNS = {\n${byTable("optionalColumns")}} as const;

/** The tables whose files are left out when they have no rows. */
export const RARE_TABLES: string[] = ${list(named("rare"))};

/** The tables that a day lacks where its case has no such component. */
export type OptionalTable = ${optional.join(" | ") || "never"};
`;
}

/** A page, with new text between each pair of markers. */
function page(path, parts) {
  let text = readFileSync(new URL(path, root), "utf8");
  for (const [name, part] of Object.entries(parts)) {
    const start = `<!-- ${name}: written by \`npm run components\` -->`;
    const [from, to] = [text.indexOf(start), text.indexOf(`<!-- end of ${name} -->`)];
    if (from < 0 || to < from) throw new Error(`${path} has lost its markers around "${name}".`);
    text = `${text.slice(0, from)}${start}\n\n${part}\n\n${text.slice(to)}`;
  }
  return [path, text];
}

/** The text that each file should have, by its path. */
export function declaredFiles() {
  return new Map([
    ["lib/results/columns.ts", resultColumns()],
    page("docs/case-format.md", {
      "gas tables": caseTables("gas", GAS_COMPONENTS),
      "power tables": caseTables("power", POWER_COMPONENTS),
      "changeable columns": changeTable(),
    }),
    page("docs/result-format.md", { "result tables": resultTable() }),
  ]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of declaredFiles()) writeFileSync(new URL(path, root), text);
}
