/** A workbook's zip of XML parts. Its libraries are loaded on demand, as most cases have no workbook. */
import { createRequire } from "node:module";
import type AdmZip from "adm-zip";
import { refuse } from "../errors.js";
import { MAX_TABLE_BYTES } from "../tables/layout.js";
import { MIB, readBytes } from "../tables/text.js";

const MAX_UNPACKED_BYTES = 64 * MIB;
const MAX_PARTS = 2000;
const MAX_DEPTH = 32;
const MAX_ATTRIBUTES = 200;

/** How `.xls` files start, and workbooks that have a password. */
const COMPOUND_FILE = "d0cf11e0";

export type Attributes = Record<string, string | undefined>;

/** Elements go by their names with no prefix. `text` is what stands in an element that holds no others. */
export interface Visitor {
  open?(name: string, attributes: Attributes): void;
  close?(name: string, text: string, parent: string | undefined): void;
}

const localName = (name: string) => name.slice(name.indexOf(":") + 1);

export class Archive {
  readonly #parts = new Map<string, AdmZip.IZipEntry>();

  constructor(readonly file: string) {
    const bytes = readBytes(file, MAX_TABLE_BYTES);
    if (bytes.toString("hex", 0, 4) === COMPOUND_FILE)
      refuse(
        { file },
        "The workbook has a password, or the old .xls format.",
        "Save it as .xlsx, with no password.",
      );
    const Zip: typeof AdmZip = createRequire(import.meta.url)("adm-zip");
    const zip = this.#unlessDamaged(() => new Zip(bytes));
    if (zip.getEntryCount() > MAX_PARTS) this.refuseSize(`${MAX_PARTS} parts`);
    let declared = 0;
    for (const part of this.#unlessDamaged(() => zip.getEntries())) {
      this.#parts.set(part.entryName.replaceAll("\\", "/").toLowerCase(), part);
      declared += Math.max(part.header.size, part.header.compressedSize);
    }
    // A part that unpacks to more than it declares is stopped there, as damaged.
    if (declared > MAX_UNPACKED_BYTES) this.refuseSize(`${MAX_UNPACKED_BYTES / MIB} MiB`);
  }

  /** Streams a part's XML to `visitor`. */
  visit(path: string, { open, close }: Visitor): void {
    const part = this.#parts.get(path.toLowerCase()) ?? this.refuseDamaged();
    const bytes = this.#unlessDamaged(() => part.getData());
    const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
    const xml = this.#unlessDamaged(() => new TextDecoder(encoding, { fatal: true }).decode(bytes));

    const sax: typeof import("sax") = createRequire(import.meta.url)("sax");
    const parser = sax.parser(true);
    const names: string[] = [];
    let [text, attributes] = ["", 0];
    parser.onerror = parser.ondoctype = () => this.refuseDamaged();
    parser.onattribute = () => ++attributes > MAX_ATTRIBUTES && this.refuseDamaged();
    parser.ontext = parser.oncdata = (more) => {
      text += more;
    };
    parser.onopentag = (tag) => {
      const name = localName(tag.name);
      if (names.push(name) > MAX_DEPTH) this.refuseDamaged();
      [text, attributes] = ["", 0];
      open?.(name, tag.attributes as Attributes);
    };
    parser.onclosetag = () => {
      const name = names.pop() ?? "";
      close?.(name, text, names.at(-1));
    };
    for (let at = 0; at < xml.length; at += MIB) parser.write(xml.slice(at, at + MIB));
    parser.close();
  }

  has(path: string): boolean {
    return this.#parts.has(path.toLowerCase());
  }

  refuseDamaged(): never {
    refuse(
      { file: this.file },
      "This is no .xlsx workbook, or it is damaged.",
      "Open it in a spreadsheet, and save it as .xlsx.",
    );
  }

  refuseSize(limit: string): never {
    refuse(
      { file: this.file },
      `The workbook unpacks to more than the limit of ${limit}.`,
      "Remove what the case does not need, or save its large sheets as CSV.",
    );
  }

  #unlessDamaged<T>(read: () => T): T {
    try {
      return read();
    } catch {
      return this.refuseDamaged();
    }
  }
}
