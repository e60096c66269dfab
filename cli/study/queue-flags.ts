import { type Command, Option } from "commander";
import { MIB, readText } from "../../lib/tables/text.js";
import type { QueueAddress } from "../../toolkit/queue/address.js";

export interface QueueFlags {
  queue: string;
  passwordFile?: string;
}

export function addQueueFlags(command: Command, queue: Option): Command {
  const password = new Option(
    "--password-file <file>",
    "holds the password of Redis (default: the variable GRIDPIPE_REDIS_PASSWORD)",
  );
  return command.addOption(queue).addOption(password);
}

export function queueFrom({ queue, passwordFile }: QueueFlags): QueueAddress {
  const password = passwordFile ? readText(passwordFile, MIB).trim() : process.env.GRIDPIPE_REDIS_PASSWORD;
  return { url: queue, password: password || undefined };
}
