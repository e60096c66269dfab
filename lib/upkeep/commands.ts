import { Command, Option } from "commander";
import { InputError } from "../errors.js";
import { setting, wholeNumber } from "../service/options.js";
import { counted } from "../words.js";
import { copyStores, demandSameRoles } from "./copy.js";
import { type PruneOptions, pruneStore } from "./prune.js";
import { demandRolesIn } from "./stores.js";

function storeCommand(name: string): Command {
  return new Command(name).addOption(
    setting("--data <folder>", "the service's data folder").makeOptionMandatory(),
  );
}

export function backupCommand(): Command {
  return storeCommand("backup")
    .summary("copy a service's store, even while it runs")
    .description(
      "Copy a service's store into a folder, even while the service runs. The copy is checked before it takes " +
        "the place of the one that is there, which is kept as ROLE.sqlite.previous.",
    )
    .argument("<folder>", "where the backup goes")
    .addHelpText("after", "\nExample:\n  gridpipe backup backups/gno --data data/gno")
    .action((folder: string, { data }: { data: string }) => {
      for (const file of copyStores(data, folder)) console.log(`Wrote ${file}`);
    });
}

export function restoreCommand(): Command {
  return storeCommand("restore")
    .summary("put a backup in place of a stopped service's store")
    .description(
      "Check a backup, and put it in place of a stopped service's store, which is kept as ROLE.sqlite.previous.",
    )
    .argument("<folder>", "a folder that `gridpipe backup` wrote")
    .addHelpText("after", "\nExample:\n  gridpipe restore backups/gno --data data/gno")
    .action((folder: string, { data }: { data: string }) => {
      demandSameRoles(folder, data);
      for (const file of copyStores(folder, data)) console.log(`Restored ${file}`);
    });
}

export function pruneCommand(): Command {
  return storeCommand("prune")
    .summary("delete old runs from a service's store")
    .description(
      "Delete old runs from a service's store, even while the service runs. They can no longer be fetched or extended.",
    )
    .option("--older-than <days>", "runs in which nothing has happened for this long", wholeNumber(1, 36_500))
    .addOption(new Option("--run <id>", "this run, whatever its age").conflicts("olderThan"))
    .option("--disclosures", "also delete an operator's disclosure logs of those runs")
    .option("--dry-run", "only list what would go")
    .addHelpText("after", "\nExample:\n  gridpipe prune --data data/gno --older-than 90 --dry-run")
    .action(prune);
}

async function prune({ data, olderThan, ...flags }: PruneOptions & { data: string; olderThan?: number }) {
  if (olderThan === undefined && flags.run === undefined) {
    throw new InputError("Say which runs go: give --older-than or --run.");
  }
  const before = olderThan === undefined ? undefined : new Date(Date.now() - olderThan * 86_400_000);
  let found = false;
  for (const role of demandRolesIn(data)) {
    const { runs, logs } = await pruneStore(data, role, { ...flags, before });
    for (const id of runs) console.log(`run ${id}`);
    for (const id of logs) console.log(`disclosure log ${JSON.stringify(id).slice(1, -1)}`);
    const what = [
      counted(runs.length, "run"),
      ...(flags.disclosures ? [counted(logs.length, "disclosure log")] : []),
    ];
    console.log(`${flags.dryRun ? "Would delete" : "Deleted"} ${what.join(" and ")} of the ${role}.`);
    found ||= runs.length + logs.length > 0;
  }
  if (flags.run !== undefined && !found) {
    throw new InputError(
      `${data} has no ended run ${flags.run}. Give a whole id, and cancel a run in progress first.`,
    );
  }
}
