import { setImmediate } from "node:timers/promises";
import type { Store } from "../store/store.js";
import { digestOfEntry, type Head, headOf, nextHash, START, type StoredEntry } from "./chain.js";

/** A head as people pass it on: `ID:HASH`. */
export const HEAD_FORMAT = /^\d{1,15}:[\da-f]{64}$/;

export interface ChainCheck {
  /** How many entries the log holds, and how many more `prune` has deleted. */
  entries: number;
  pruned: number;
  head: string;
  /** None, where the log is intact. */
  problems: string[];
}

interface Link extends StoredEntry, Head {
  digest: string;
  pruned: 0 | 1;
}

const LINKS = `SELECT * FROM disclosure_chain LEFT JOIN disclosures USING (id)
               WHERE id > ? AND id <= ? ORDER BY id LIMIT 100`;

const UNCHAINED = `SELECT id FROM disclosures WHERE id NOT IN (
  SELECT id FROM disclosure_chain WHERE id BETWEEN 1 AND (SELECT max(id) FROM disclosure_head))`;

const spelled = ({ id, hash }: Head) => `${id}:${hash}`;

/**
 * Works out every hash of a disclosure log anew, while its service may go on writing. An `earlier` head must still be
 * part of the chain: that is what finds a log whose hashes were all rewritten.
 */
export async function checkChain(store: Store, earlier = spelled(START)): Promise<ChainCheck> {
  const head = headOf(store);
  const check: ChainCheck = { entries: 0, pruned: 0, head: spelled(head), problems: [] };
  let last = START;
  let passedEarlier = earlier === spelled(START);
  const page = () => store.all<Link>(LINKS, last.id, head.id);
  for (let links = page(); links.length > 0; links = page()) {
    for (const link of links) {
      check.problems.push(...problemsOf(link, last));
      if (link.at !== null) check.entries++;
      else check.pruned += link.pruned;
      passedEarlier ||= earlier === spelled(link);
      last = link;
    }
    await setImmediate();
  }
  if (spelled(last) !== check.head) check.problems.push(`The log was cut off after entry ${last.id}.`);
  for (const { id } of store.all<{ id: number }>(UNCHAINED))
    check.problems.push(`Entry ${id} is no part of the chain.`);
  if (!passedEarlier) {
    check.problems.push(
      `The log never had the head ${earlier}. It was rewritten or restored from an older backup, or the head is another log's.`,
    );
  }
  return check;
}

function* problemsOf(link: Link, before: Head): Generator<string> {
  const { id, at, digest, hash, pruned } = link;
  if (hash !== nextHash(before, id, digest))
    yield `The chain is broken between entries ${before.id} and ${id}.`;
  if (at === null && !pruned) yield `Entry ${id} was removed.`;
  if (at !== null && digest !== digestOfEntry(link)) yield `Entry ${id} was changed.`;
}
