import { InputError } from "../errors.js";
import { type Field, number } from "../tables/fields.js";
import { looseName, nearest, quote, suggest } from "../tables/names.js";
import { decimalMarkOf } from "../tables/numerals.js";
import { type Fix, type Place, Problems } from "../tables/problems.js";
import type { Override } from "../tables/table.js";
import { readYaml, type YamlNode } from "./yaml.js";

export const CASE_FORMAT = 1;

/** One key of a YAML file, present or not. Reading it as the wrong kind of value reports a problem. */
export class Setting {
  constructor(
    private readonly node: YamlNode | undefined,
    readonly place: Place,
    private readonly problems: Problems,
  ) {}

  /** The top of a case's YAML file, which must be of a format that this version reads. */
  static open(file: string, problems: Problems): Setting {
    const root = readYaml(file);
    const format = root.pairs?.find(({ key }) => key === "format");
    if (format && Number(format.value.text) > CASE_FORMAT) {
      const cause = `The case has format ${Number(format.value.text)}, and this gridpipe reads format ${CASE_FORMAT}.`;
      throw new InputError([{ file, row: format.line, column: "format", cause, fix: "Upgrade gridpipe." }]);
    }
    return new Setting(root, { file, row: root.line }, problems);
  }

  /** Stands for a file that could not be read: every key is absent, and nothing more is reported. */
  static unreadable(file: string): Setting {
    return new Setting(undefined, { file }, new Problems());
  }

  get isEmpty(): boolean {
    return this.node === undefined || this.node.text === "";
  }

  report(cause: string, fix: Fix): void {
    this.problems.add(this.place, cause, fix);
  }

  read<T>(field: Field<T>): T {
    const cell = this.asCell();
    const complain = (cause: string, fix: string) => {
      if (!this.node) this.report("The key is missing.", "Add it.");
      else if (cell) this.report(cause, fix);
    };
    return field.read(cell?.text ?? "", complain, cell?.mark);
  }

  asCell(): Override | undefined {
    const text = this.node ? this.node.text : "";
    if (text !== undefined) return { text, mark: decimalMarkOf([text], ","), place: this.place };
    this.report("A single value belongs here.", "Remove the list or the keys under it.");
    return undefined;
  }

  items(): Setting[] {
    if (!this.isEmpty && !this.node?.items)
      this.report("A list belongs here.", "Write it as [a, b], or as lines that start with a dash.");
    return (this.node?.items ?? []).map(
      (item, index) =>
        new Setting(
          item,
          { ...this.place, row: item.line, column: `${this.place.column}[${index + 1}]` },
          this.problems,
        ),
    );
  }

  /** Keys that the user names. Those merged in with `<<` yield to those written out. */
  entries(): Map<string, Setting> {
    if (!this.isEmpty && !this.node?.pairs)
      this.report("Keys belong here.", 'Write them as "key: value", with a space after the colon.');
    const entries = new Map<string, Setting>();
    const merged: Setting[] = [];
    for (const { key, line, value } of this.node?.pairs ?? []) {
      const name = key.normalize("NFC");
      const entry = new Setting(value, this.placeOf(name, line), this.problems);
      if (name === "<<")
        merged.push(...(value.items ?? [value]).map((node) => new Setting(node, this.place, this.problems)));
      else if (entries.has(name)) entry.report("The key appears twice.", "Remove one of them.");
      else entries.set(name, entry);
    }
    for (const [name, entry] of merged.flatMap((source) => [...source.entries()])) {
      if (!entries.has(name)) entries.set(name, entry);
    }
    return entries;
  }

  /** Keys that the format names. Any other is a problem. */
  keys<const Key extends string>(...known: Key[]): Record<Key, Setting> {
    const found = new Map<string, Setting>();
    const excused = new Set<string | undefined>(this.isEmpty || this.node?.pairs ? [] : known);
    for (const [written, entry] of this.entries()) {
      const key = known.find((each) => looseName(each) === looseName(written));
      if (key === undefined) {
        const fix = /^\d+$/.test(written)
          ? "If this follows a decimal comma, write a point."
          : suggest(written, known);
        entry.report("There is no such key.", fix);
        excused.add(nearest(written, known));
      } else if (found.has(key)) entry.report("The key appears twice.", "Remove one of them.");
      else found.set(key, entry);
    }
    const absent = (key: string) =>
      new Setting(
        undefined,
        this.placeOf(key, this.place.row),
        excused.has(key) ? new Problems() : this.problems,
      );
    return Object.fromEntries(known.map((key) => [key, found.get(key) ?? absent(key)])) as Record<
      Key,
      Setting
    >;
  }

  private placeOf(key: string, row: number | undefined): Place {
    const { file, column } = this.place;
    const name = quote(key).slice(1, -1);
    return { file, row, column: column === undefined ? name : `${column}.${name}` };
  }
}

export const formatVersion = number({ min: 1, max: CASE_FORMAT, whole: true });
