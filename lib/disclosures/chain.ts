import { hashOf } from "../inputs/files.js";
import type { Sql } from "../store/open.js";

/** An entry as the table `disclosures` holds it. */
export type StoredEntry = { id: number } & Record<(typeof HASHED)[number], string | number | null>;

/** An entry's id, and the hash that covers it and all entries before it. */
export interface Head {
  id: number;
  hash: string;
}

/** Stores keep hashes of these columns in this order, so the list can never change. */
const HASHED = ["at", "direction", "peer", "method", "run", "day", "bytes", "message"] as const;

/** The head of a log with no entries. */
export const START: Head = { id: 0, hash: "0".repeat(64) };

const PAGE = 100;

export function digestOfEntry(entry: StoredEntry): string {
  return hashOf(JSON.stringify(HASHED.map((column) => entry[column])));
}

/** The hash of the entry that follows `before`. It needs only the entry's digest, so it outlasts pruning. */
export function nextHash(before: Head, id: number, digest: string): string {
  return hashOf(`${before.hash} ${id} ${digest}`);
}

export function headOf(sql: Sql): Head {
  return sql.all<Head>("SELECT id, hash FROM disclosure_head")[0] ?? START;
}

/** Chains every entry from the id `first` on. Call it within a transaction. */
export function extendChain(sql: Sql, first: number): void {
  const page = (from: number) =>
    sql.all<StoredEntry>("SELECT * FROM disclosures WHERE id >= ? ORDER BY id LIMIT ?", from, PAGE);
  let head = headOf(sql);
  for (let entries = page(first); entries.length > 0; entries = page(head.id + 1)) {
    for (const entry of entries) {
      const digest = digestOfEntry(entry);
      head = { id: entry.id, hash: nextHash(head, entry.id, digest) };
      sql.run("INSERT INTO disclosure_chain (id, digest, hash) VALUES (?, ?, ?)", head.id, digest, head.hash);
    }
  }
  sql.run("INSERT OR REPLACE INTO disclosure_head VALUES (1, ?, ?)", head.id, head.hash);
}

/** No id is ever used twice, not even that of an entry which is gone. */
export function nextEntryId(sql: Sql): number {
  const greatest = ["disclosures", "disclosure_chain", "disclosure_head"].map(
    (table) => sql.all<{ id: number | null }>(`SELECT max(id) AS id FROM ${table}`)[0].id ?? 0,
  );
  return Math.max(...greatest) + 1;
}
