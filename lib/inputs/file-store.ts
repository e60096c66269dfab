import { deflateSync, inflateSync } from "node:zlib";
import type { Store } from "../store/store.js";
import { hashOf, type InputFiles } from "./files.js";

/** Stores a file once, however many days and runs use it, and returns its hash. */
export function keepFile(store: Store, content: Buffer): string {
  const hash = hashOf(content);
  if (!store.one("SELECT 1 FROM files WHERE hash = ?", hash)) {
    store.run("INSERT INTO files VALUES (?, ?)", hash, deflateSync(content).toString("base64"));
  }
  return hash;
}

export function keptFile(store: Store, hash: string): Buffer {
  const row = store.one<{ content: string }>("SELECT content FROM files WHERE hash = ?", hash);
  if (!row) throw new Error(`The store lacks the input file ${hash}.`);
  return inflateSync(Buffer.from(row.content, "base64"));
}

export function keptFiles(store: Store, manifest: string): InputFiles {
  const hashes = Object.entries<string>(JSON.parse(manifest));
  return new Map(hashes.map(([path, hash]) => [path, keptFile(store, hash)]));
}
