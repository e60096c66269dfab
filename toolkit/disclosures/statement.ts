import { readFileSync } from "node:fs";
import * as z from "zod";
import { canonical } from "../../lib/case/canonical.js";
import { exchangedIn } from "../../lib/disclosures/exchanged.js";
import { refuse } from "../../lib/errors.js";
import { digestOf } from "../../lib/operator/fingerprint.js";
import { disclosuresOf, type LogSource } from "./read.js";

const operator = z.enum(["gno", "eno"]);

const statementSchema = z.object({
  format: z.literal(1),
  /** Whose log it is from. A log with nothing of the other operator does not say. */
  by: operator.optional(),
  /** Set where it covers a single run. */
  run: z.string().optional(),
  messages: z.array(
    z.object({
      run: z.string().optional(),
      day: z.number().optional(),
      from: operator,
      kind: z.string(),
      hash: z.hex(),
    }),
  ),
});

/** A hash of each message that crossed between the operators. It holds nothing that the other was not sent, or did not send. */
export type Statement = z.infer<typeof statementSchema>;

export type StatedMessage = Statement["messages"][number];

/** A message that was sent again counts once, since one of its copies may never have arrived. */
export async function statementOf(source: LogSource): Promise<Statement> {
  const messages = new Map<string, StatedMessage>();
  let by: Statement["by"];
  for await (const entry of disclosuresOf(source)) {
    const { run, day, peer } = entry;
    if (peer !== "orchestrator") by = peer === "gno" ? "eno" : "gno";
    const exchanged = exchangedIn(entry);
    if (!exchanged) continue;
    const hash = digestOf(canonical({ run, day, ...exchanged }));
    messages.set(hash, { run, day, from: exchanged.from, kind: exchanged.kind, hash });
  }
  return { format: 1, by, run: source.run, messages: [...messages.values()] };
}

export function readStatement(file: string): Statement {
  try {
    return statementSchema.parse(JSON.parse(readFileSync(file, "utf8")));
  } catch (error) {
    const unread = error instanceof Error && "code" in error;
    return refuse(
      { file },
      unread ? "The file cannot be read." : "The file is no statement.",
      "Name the file that the other operator wrote with `gridpipe reconcile --out`.",
    );
  }
}

/** The messages that `one` statement has and the `other` lacks. */
export function onlyIn(one: Statement, other: Statement): StatedMessage[] {
  const known = new Set(other.messages.map(({ hash }) => hash));
  return one.messages.filter(({ hash }) => !known.has(hash));
}
