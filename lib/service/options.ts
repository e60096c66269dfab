import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../errors.js";
import { type Role, readIdentity } from "../identity/identity.js";
import { LiveKeys } from "../identity/live-keys.js";
import type { Security } from "../rpc/link.js";
import type { LogLevel } from "./log.js";
import { readToken } from "./token.js";

/** A flag that the environment may give too: `--max-runs` is `GRIDPIPE_MAX_RUNS`. The flag wins. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`GRIDPIPE_${option.name().toUpperCase().replaceAll("-", "_")}`);
}

/** A switch. It takes a value so that `GRIDPIPE_X=false` means false. */
export function toggle(flag: string, description: string): Option {
  return setting(`${flag} [true|false]`, description)
    .preset("true")
    .default(false)
    .argParser((text) => {
      if (text !== "true" && text !== "false") throw new InvalidArgumentError("Give true or false.");
      return text === "true";
    });
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

export function splitAddress(text: string): { host: string; port: number } {
  const match = /^(?:\[([\da-f:]+)\]|([\w.-]+)):(\d{1,5})$/i.exec(text);
  if (!match || Number(match[3]) > 65_535)
    throw new InvalidArgumentError("Give host:port, as in 0.0.0.0:50051.");
  return { host: match[1] ?? match[2], port: Number(match[3]) };
}

export function addressSetting(flag: string, description: string, port: number): Option {
  return setting(`${flag} <host:port>`, description)
    .default(`127.0.0.1:${port}`)
    .argParser((text) => splitAddress(text) && text);
}

export function deadlineSetting(): Option {
  return setting("--deadline <seconds>", "the longest that one call to an operator may take")
    .default(3600)
    .argParser(wholeNumber(1, 604_800));
}

export interface ServiceFlags {
  data: string;
  keys?: string;
  tokenFile?: string;
  plaintext: boolean;
  logLevel: LogLevel;
}

/** The settings that all three services have. */
export function addServiceFlags(command: Command): Command {
  const levels = ["debug", "info", "warn", "error", "silent"];
  return command
    .addOption(setting("--data <folder>", "where the service keeps its store").makeOptionMandatory())
    .addOption(setting("--keys <folder>", "ca.pem, cert.pem and key.pem, as `gridpipe certs` makes them"))
    .addOption(
      setting("--token-file <file>", "the HTTP API's bearer token (default: `token` beside the keys)"),
    )
    .addOption(toggle("--plaintext", "speak gRPC without TLS, and so without any check of roles"))
    .addOption(setting("--log-level <level>", "what to log").choices(levels).default("info"));
}

/** With `live`, the keys are ones that can follow their folder. */
export function readCredentials(
  role: Role,
  flags: ServiceFlags,
  live = false,
): { security: Security; token: string } {
  const { keys, plaintext, tokenFile = keys && join(keys, "token") } = flags;
  if (keys === undefined && !plaintext) {
    throw new InputError(
      "The service has no keys. Give --keys (`gridpipe certs` makes them), or --plaintext.",
    );
  }
  if (!tokenFile) throw new InputError("The service has no token for its HTTP API. Give --token-file.");
  const read = (folder: string) => (live ? new LiveKeys(folder, role) : readIdentity(folder, role));
  return {
    security: plaintext || !keys ? "plaintext" : read(keys),
    token: readToken(tokenFile),
  };
}
