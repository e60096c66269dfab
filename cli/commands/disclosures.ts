import { type Command, Option } from "commander";
import type { DisclosureEntry } from "../../lib/operator/disclosure-log.js";
import { ExitCode } from "../../lib/service/program.js";
import { counted, firstFew } from "../../lib/words.js";
import { checkDisclosures } from "../../toolkit/disclosures/check.js";
import { disclosuresOf, type LogSource } from "../../toolkit/disclosures/read.js";
import { formatNumber, formatTable, printable } from "../../toolkit/text/table.js";
import { addOperatorFlags } from "../remote/server.js";

export function register(program: Command): void {
  const command = program
    .command("disclosures")
    .summary("show what an operator revealed, and to whom")
    .description(
      "Show every message that an operator sent, with its whole content, and then a count by receiver.",
    );
  addOperatorFlags(command)
    .option("--run <id>", "only this run")
    .option("--received", "also show what it received")
    .option("--json", "print one JSON object for each message")
    .addOption(
      new Option("--check", "show no messages, but check that none was changed or removed").conflicts([
        "run",
        "received",
      ]),
    )
    .addOption(
      new Option("--head <id:hash>", "check too that the log grew from this head of an earlier check")
        .implies({ check: true })
        .conflicts(["run", "received"]),
    )
    .addHelpText(
      "after",
      `
Examples:
  gridpipe disclosures --server http://127.0.0.1:8081 --token-file keys/gno/token
  gridpipe run six-bus --stores stores && gridpipe disclosures --data stores/eno
  gridpipe disclosures --data stores/eno --check`,
    )
    .action((flags: Flags) => (flags.check ? check(flags) : show(flags)));
}

interface Flags extends LogSource {
  received?: boolean;
  json?: boolean;
  check?: boolean;
  head?: string;
}

async function check(flags: Flags): Promise<void> {
  const checked = await checkDisclosures(flags, flags.head);
  const { entries, pruned, head, problems } = checked;
  if (problems.length > 0) process.exitCode = ExitCode.failed;
  if (flags.json) console.log(JSON.stringify(checked));
  else if (problems.length > 0) console.log(`The log is not intact.\n${firstFew(problems, "\n")}`);
  else {
    const gone = pruned > 0 ? `, and ${formatNumber(pruned)} more went with \`prune\`` : "";
    console.log(`The log is intact. It holds ${counted(entries, "message")}${gone}.\nIts head is ${head}`);
  }
}

async function show(flags: Flags): Promise<void> {
  const tally = new Map<string, { messages: number; bytes: number }>();
  for await (const entry of disclosuresOf(flags)) {
    if (entry.direction === "received" && !flags.received) continue;
    console.log(flags.json ? JSON.stringify(entry) : describe(entry));
    const { messages, bytes } = tally.get(headline(entry)) ?? { messages: 0, bytes: 0 };
    tally.set(headline(entry), { messages: messages + 1, bytes: bytes + entry.bytes });
  }
  if (flags.json) return;
  const rows = [...tally].map(([what, { messages, bytes }]) => [
    what,
    formatNumber(messages),
    formatNumber(bytes),
  ]);
  console.log(
    rows.length > 0 ? formatTable(["What", "Messages", "Bytes"], rows) : "The log has no such messages.",
  );
}

function headline({ direction, peer, method }: DisclosureEntry): string {
  return `${direction === "sent" ? "to" : "from"} ${peer}: ${method.split("/").at(-1)}`;
}

function describe(entry: DisclosureEntry): string {
  const { at, run, day, message } = entry;
  const head = [at, headline(entry), run && `run ${run}`, day && `day ${day}`].filter(Boolean).join("  ");
  return printable(`${head}\n  ${JSON.stringify(message)}\n`);
}
