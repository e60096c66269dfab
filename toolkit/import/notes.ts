import { basename } from "node:path";

const HEADINGS = { warning: "Warnings", ignored: "Ignored", assumed: "Assumed" };
type Kind = keyof typeof HEADINGS;

interface Note {
  kind: Kind;
  text: string;
  ids: Set<string>;
}

/** What an import ignored or assumed. Notes that say the same are merged, and list the ids concerned. */
export class Notes {
  constructor(
    private readonly prefix = "",
    private readonly notes = new Map<string, Note>(),
  ) {}

  /** The same list, for notes on one file. */
  about(file: string): Notes {
    return new Notes(`${basename(file)}: `, this.notes);
  }

  /** The case is written, but is unlikely to do what the user wants. */
  warn(text: string, id?: string): void {
    this.add("warning", text, id);
  }

  ignored(text: string, id?: string): void {
    this.add("ignored", text, id);
  }

  assumed(text: string, id?: string): void {
    this.add("assumed", text, id);
  }

  private add(kind: Kind, sentence: string, id?: string): void {
    const text = this.prefix + sentence;
    const note = this.notes.get(text) ?? { kind, text, ids: new Set() };
    if (id !== undefined) note.ids.add(id);
    this.notes.set(text, note);
  }

  format(mostIds = Infinity): string {
    const line = ({ text, ids }: Note) => {
      const shown = [...ids].slice(0, mostIds).join(", ");
      const rest = ids.size > mostIds ? ` and ${ids.size - mostIds} more` : "";
      return `- ${text}${ids.size > 0 ? ` [${shown}${rest}]` : ""}\n`;
    };
    return Object.entries(HEADINGS)
      .flatMap(([kind, heading]) => {
        const lines = [...this.notes.values()].filter((note) => note.kind === kind).map(line);
        return lines.length > 0 ? [`${heading}\n${lines.join("")}`] : [];
      })
      .join("\n");
  }
}

/** A figure in a sentence. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(6)));
}
