import { type Command, Option } from "commander";
import { InputError } from "../../lib/errors.js";
import { ROLES, type Role } from "../../lib/identity/identity.js";
import { AUTHORITY_DAYS, DEFAULT_DAYS } from "../../lib/identity/lifetimes.js";
import { wholeNumber } from "../../lib/service/options.js";

interface Options {
  days: number;
  renew?: boolean;
  role?: Role;
  ifMissing?: boolean;
}

const HELP = `
The folder gets ca/, which stays with whoever renews, and gno/, eno/ and
orchestrator/, each with ca.pem, cert.pem, key.pem and token. Give each service
its own folder only. docs/deployment.md shows how to use your own CA instead.

Examples:
  gridpipe certs keys
  gridpipe certs keys --renew --role gno`;

export function register(program: Command): void {
  program
    .command("certs")
    .description("make a trial CA, and a key, certificate and token for each service")
    .argument("[folder]", "where the keys go", "keys")
    .option("--days <n>", "how long the certificates last", wholeNumber(1, AUTHORITY_DAYS), DEFAULT_DAYS)
    .option("--renew", "replace the keys and certificates; keep the CA and the tokens")
    .addOption(new Option("--role <role>", "renew one service only").choices(ROLES))
    .addOption(new Option("--if-missing", "do nothing if the folder has all its keys").conflicts("renew"))
    .addHelpText("after", HELP)
    .action(certs);
}

async function certs(root: string, { days, renew, role, ifMissing }: Options): Promise<void> {
  if (role && !renew) throw new InputError("--role goes with --renew. A new CA makes keys for every role.");
  // Loaded late, because `gridpipe --help` reads every command and the X.509 library is slow to load.
  const { createKeyFolders, hasKeyFolders, renewKeyFolders } = await import(
    "../../lib/identity/key-folders.js"
  );
  if (ifMissing && hasKeyFolders(root)) {
    console.log(`${root} already has its keys.`);
    return;
  }
  const written = renew ? renewKeyFolders(root, role ? [role] : ROLES, days) : createKeyFolders(root, days);
  for (const { folder, expires } of await written) {
    console.log(`${folder}: valid until ${expires.toISOString().slice(0, 10)}`);
  }
  if (renew) console.error("A running service takes up the new keys in its folder within seconds.");
}
