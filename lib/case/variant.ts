import { looseName, quote, suggest } from "../tables/names.js";
import type { Override } from "../tables/table.js";
import type { Setting } from "./setting.js";

const EVERY_ROW = "*";

/** What a variant changes in one table: row id, then column. */
export class TableChanges {
  readonly #rows: Map<string, Setting>;
  readonly #cells = new Map<string, Map<string, Override>>();

  constructor(changes: Setting | undefined, columns: string[], key: string) {
    this.#rows = changes?.entries() ?? new Map();
    const others = columns.filter((column) => column !== key);
    for (const [id, row] of this.#rows) {
      const cells = new Map<string, Override>();
      for (const [written, value] of row.entries()) {
        const column = others.includes(written)
          ? written
          : others.find((each) => looseName(each) === looseName(written));
        const cell = value.asCell();
        if (written === key) value.report(`A variant cannot change a row's ${key}.`, "Remove this key.");
        else if (column === undefined)
          value.report("The table has no such column.", () => suggest(written, columns));
        else if (cells.has(column)) value.report("The key appears twice.", "Remove one of them.");
        else if (cell) cells.set(column, cell);
      }
      this.#cells.set(id, cells);
    }
  }

  /** A row's own changes win over those for every row. */
  overridesFor(id: string): Map<string, Override> | undefined {
    const [every, own] = [this.#cells.get(EVERY_ROW), this.#cells.get(id)];
    return every && own ? new Map([...every, ...own]) : (own ?? every);
  }

  checkRowsExist(ids: Set<string>, fileName: string): void {
    for (const [id, row] of this.#rows) {
      if (id !== EVERY_ROW && !ids.has(id)) {
        row.report(`${fileName} has no row ${quote(id)}.`, () =>
          suggest(id, ids, `Use an id from ${fileName}, or "*" for every row.`),
        );
      }
    }
  }
}
