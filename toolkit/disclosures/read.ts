import { existsSync } from "node:fs";
import { InputError } from "../../lib/errors.js";
import {
  type DisclosureEntry,
  type DisclosureQuery,
  readDisclosures,
} from "../../lib/operator/disclosure-log.js";
import { OPERATOR_MIGRATIONS } from "../../lib/operator/schema.js";
import { Store, storeFile } from "../../lib/store/store.js";
import { Server, type ServerAccess } from "../remote/server.js";

export interface LogSource extends ServerAccess {
  data?: string;
  run?: string;
}

type Pager = (query: DisclosureQuery) => Promise<DisclosureEntry[]>;

/** An operator's disclosure log, oldest first, read a page at a time. */
export async function* disclosuresOf(source: LogSource): AsyncGenerator<DisclosureEntry> {
  if ((source.data === undefined) === (source.server === undefined)) {
    throw new InputError("Give either --server, for a running operator, or --data, for its store.");
  }
  const page = source.data === undefined ? fromServer(source) : fromStore(source.data);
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

function fromStore(folder: string): Pager {
  const role = ["gno", "eno"].find((name) => existsSync(storeFile(folder, name)));
  if (!role)
    throw new InputError(`${folder} has no gno.sqlite or eno.sqlite. Give --data an operator's data folder.`);
  const store = new Store(folder, role, OPERATOR_MIGRATIONS, "guest");
  return async (query) => readDisclosures(store, query);
}
