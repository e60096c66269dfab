import { extendChain, nextEntryId } from "../disclosures/chain.js";
import type { Crossing } from "../rpc/link.js";
import type { Store } from "../store/store.js";

/** Writes a message down before it is sent or acted on, so that the log misses nothing. */
export function recordCrossing(store: Store, crossing: Crossing): void {
  const { direction, peer, method, run = null, day = null, bytes, message } = crossing;
  store.atomically(() => {
    const id = nextEntryId(store);
    store.run(
      "INSERT INTO disclosures VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
      ...[id, new Date().toISOString(), direction, peer, method, run, day, bytes, JSON.stringify(message)],
    );
    extendChain(store, id);
  });
}

export interface DisclosureEntry extends Crossing {
  id: number;
  /** ISO 8601. */
  at: string;
}

export interface DisclosureQuery {
  run?: string;
  day?: number;
  /** Only entries with a greater id. */
  after: number;
  limit: number;
}

/** Oldest first. */
export function readDisclosures(
  store: Store,
  { run, day, after, limit }: DisclosureQuery,
): DisclosureEntry[] {
  const ofRun = run === undefined ? [] : [run];
  const sql = `SELECT * FROM disclosures WHERE ${ofRun.length > 0 ? "run = ? AND" : ""} id > ? AND (? IS NULL OR day = ?) ORDER BY id LIMIT ?`;
  return store
    .all<DisclosureEntry & { message: string }>(sql, ...ofRun, after, day ?? null, day ?? null, limit)
    .map((row) => ({
      ...row,
      run: row.run ?? undefined,
      day: row.day ?? undefined,
      message: JSON.parse(row.message),
    }));
}
