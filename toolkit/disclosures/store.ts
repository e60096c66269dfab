import { existsSync } from "node:fs";
import { InputError } from "../../lib/errors.js";
import type { OperatorRole } from "../../lib/operator/operator.js";
import { OPERATOR_MIGRATIONS } from "../../lib/operator/schema.js";
import { Store, storeFile } from "../../lib/store/store.js";
import type { ServerAccess } from "../remote/server.js";

/** Where an operator's records are read: from its running service, or from its data folder. */
export interface OperatorSource extends ServerAccess {
  data?: string;
}

/** The operator's store, as it is and beside any service. There is none where `source` names a server. */
export function operatorStore({
  data,
  server,
}: OperatorSource): { role: OperatorRole; store: Store } | undefined {
  if ((data === undefined) === (server === undefined)) {
    throw new InputError("Give either --server, for a running operator, or --data, for its store.");
  }
  if (data === undefined) return undefined;
  const role = (["gno", "eno"] as const).find((name) => existsSync(storeFile(data, name)));
  if (!role)
    throw new InputError(`${data} has no gno.sqlite or eno.sqlite. Give --data an operator's data folder.`);
  return { role, store: new Store(data, role, OPERATOR_MIGRATIONS, "guest") };
}
