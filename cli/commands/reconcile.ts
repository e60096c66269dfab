import { writeFileSync } from "node:fs";
import type { Command } from "commander";
import { InputError, refuse } from "../../lib/errors.js";
import { ExitCode } from "../../lib/service/program.js";
import { counted } from "../../lib/words.js";
import type { LogSource } from "../../toolkit/disclosures/read.js";
import { onlyIn, readStatement, statementOf } from "../../toolkit/disclosures/statement.js";
import { formatTable } from "../../toolkit/text/table.js";
import { addOperatorFlags } from "../remote/server.js";

export function register(program: Command): void {
  const command = program
    .command("reconcile")
    .summary("confirm that both operators hold the same record")
    .description(
      "Write a statement for the other operator, with a hash of each message that crossed between you, " +
        "or compare its statement with your own disclosure log. A difference gives exit code 1.",
    )
    .argument("[statement]", "the other operator's statement");
  addOperatorFlags(command)
    .option("--run <id>", "only this run (default: what the other's statement covers, or else all)")
    .option("--out <file>", "write your own statement to this new file")
    .addHelpText(
      "after",
      `
Example, first for the GNO's staff and then for the ENO's:
  gridpipe reconcile --data data/gno --out gno-statement.json
  gridpipe reconcile gno-statement.json --data data/eno`,
    )
    .action(reconcile);
}

async function reconcile(file: string | undefined, { out, ...source }: LogSource & { out?: string }) {
  if (file === undefined && out === undefined) {
    throw new InputError("Name the other operator's statement to compare it, or give --out to write yours.");
  }
  const theirs = file === undefined ? undefined : readStatement(file);
  const run = source.run ?? theirs?.run;
  const ours = await statementOf({ ...source, run });
  if (theirs?.by && theirs.by === ours.by) {
    throw new InputError(
      `${file} is the ${ours.by.toUpperCase()}'s own statement. Name the other operator's.`,
    );
  }
  if (theirs && run !== undefined) theirs.messages = theirs.messages.filter((message) => message.run === run);
  if (ours.messages.length + (theirs?.messages.length ?? 0) === 0) {
    throw new InputError("No message between the operators is on record. Check the store, and any --run.");
  }
  const size = counted(ours.messages.length, "message");
  if (out !== undefined) {
    writeNew(out, `${JSON.stringify(ours, null, 2)}\n`);
    console.log(`Wrote a statement of ${size} to ${out}`);
  }
  if (!theirs) return;
  const rows = Object.entries({ yours: onlyIn(ours, theirs), theirs: onlyIn(theirs, ours) }).flatMap(
    ([log, messages]) =>
      messages.map(({ run = "-", day = "-", from, kind }) => [log, run, `${day}`, from.toUpperCase(), kind]),
  );
  if (rows.length === 0) return console.log(`Both operators hold the same record of ${size}.`);
  console.log(`The records differ.\n\n${formatTable(["Only in", "Run", "Day", "From", "What"], rows, 5)}`);
  process.exitCode = ExitCode.failed;
}

function writeNew(file: string, text: string): void {
  try {
    writeFileSync(file, text, { flag: "wx" });
  } catch {
    refuse({ file }, "The file exists already, or cannot be written.", "Choose another --out.");
  }
}
