import { posix } from "node:path";
import { MAX_CELLS } from "../tables/layout.js";
import { Archive } from "./archive.js";
import { type Book, type Cells, readCells, unescaped } from "./cells.js";
import { type Shown, shownBy } from "./dates.js";

export interface Tab {
  name: string;
  hidden: boolean;
  /** Reads the sheet when first called. */
  cells(): Cells;
}

export interface Workbook {
  file: string;
  /** The sheets of cells, without those whose name starts with `#`. */
  tabs: Tab[];
  spend: Book["spend"];
}

interface Link {
  kind: string;
  path: string;
}

export const isWorkbook = (file: string) => /\.xls[xm]$/i.test(file);

const isOn = (flag: string | undefined) => flag === "1" || flag === "true";

/** Opens an `.xlsx` file (ECMA-376). No formula or macro is run, and no link is followed. */
export function openWorkbook(file: string): Workbook {
  const archive: Archive = new Archive(file);
  const pathOf = (links: Map<string, Link>, wanted: string) =>
    [...links.values()].find(({ kind, path }) => kind === wanted && archive.has(path))?.path;
  const main = pathOf(linksOf(archive, ""), "officeDocument") ?? archive.refuseDamaged();
  const links = linksOf(archive, main);
  let spent = 0;
  const book: Book = {
    archive,
    strings: sharedStrings(archive, pathOf(links, "sharedStrings")),
    formats: formatsByStyle(archive, pathOf(links, "styles")),
    dateSystem: 1900,
    uncalculated: false,
    spend(cells) {
      spent += cells;
      if (spent > MAX_CELLS) archive.refuseSize(`${MAX_CELLS} cells`);
    },
  };
  const tabs: Tab[] = [];
  const paths = new Set<string>();
  archive.visit(main, {
    open(element, attributes) {
      if (element === "workbookPr" && isOn(attributes.date1904)) book.dateSystem = 1904;
      if (element === "calcPr") book.uncalculated = isOn(attributes.fullCalcOnLoad);
      if (element !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const { kind, path } = links.get(id ?? "") ?? archive.refuseDamaged();
      const name = unescaped(attributes.name ?? "").trim();
      if (kind !== "worksheet" || name.startsWith("#")) return;
      if (!archive.has(path) || paths.has(path.toLowerCase())) archive.refuseDamaged();
      paths.add(path.toLowerCase());
      let cells: Cells | undefined;
      const hidden = /hidden/i.test(attributes.state ?? "");
      tabs.push({ name, hidden, cells: () => (cells ??= readCells(book, name, path)) });
    },
  });
  return { file, tabs, spend: book.spend };
}

/** The parts that `part` refers to, by id. */
function linksOf(archive: Archive, part: string): Map<string, Link> {
  const folder = posix.dirname(part);
  const links = new Map<string, Link>();
  archive.visit(posix.join(folder, "_rels", `${posix.basename(part)}.rels`), {
    open(_, { Id, Type = "", Target = "" }) {
      if (Id)
        links.set(Id, { kind: posix.basename(Type), path: posix.resolve("/", folder, Target).slice(1) });
    },
  });
  return links;
}

function sharedStrings(archive: Archive, path: string | undefined): string[] {
  const strings: string[] = [];
  if (path === undefined) return strings;
  let runs = "";
  archive.visit(path, {
    close(name, text, parent) {
      // `rPh` holds a guide to pronunciation, which is no part of the text.
      if (name === "t" && parent !== "rPh") runs += text;
      if (name !== "si") return;
      strings.push(unescaped(runs).trim());
      runs = "";
    },
  });
  return strings;
}

function formatsByStyle(archive: Archive, path: string | undefined): Shown[] {
  const formats: Shown[] = [];
  if (path === undefined) return formats;
  const custom = new Map<number, Shown>();
  let list = "";
  archive.visit(path, {
    open(name, { numFmtId = "0", formatCode }) {
      const id = Number(numFmtId);
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
      else if (name === "numFmt" && list === "numFmts") custom.set(id, shownBy(id, formatCode));
      else if (name === "xf" && list === "cellXfs") formats.push(custom.get(id) ?? shownBy(id, undefined));
    },
  });
  return formats;
}
