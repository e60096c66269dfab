import {
  type DisclosureEntry,
  type DisclosureQuery,
  readDisclosures,
} from "../../lib/operator/disclosure-log.js";
import { Server, type ServerAccess } from "../remote/server.js";
import { type OperatorSource, operatorStore } from "./store.js";

export interface LogSource extends OperatorSource {
  run?: string;
}

type Pager = (query: DisclosureQuery) => Promise<DisclosureEntry[]>;

/** An operator's disclosure log, oldest first, read a page at a time. */
export async function* disclosuresOf(source: LogSource): AsyncGenerator<DisclosureEntry> {
  const store = operatorStore(source)?.store;
  const page: Pager = store ? async (query) => readDisclosures(store, query) : fromServer(source);
  for (let after = 0; ; ) {
    const entries = await page({ run: source.run, after, limit: 200 });
    if (entries.length === 0) return;
    yield* entries;
    after = entries[entries.length - 1].id;
  }
}

function fromServer(access: ServerAccess): Pager {
  const server = new Server(access);
  return async ({ run, after, limit }) => {
    const query = new URLSearchParams({ after: String(after), limit: String(limit), ...(run && { run }) });
    return (await server.get<{ entries: DisclosureEntry[] }>(`v1/disclosures?${query}`)).entries;
  };
}
