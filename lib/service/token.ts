import { readFileSync } from "node:fs";
import { InputError } from "../errors.js";

/** A bearer token, from a file so that it shows in no process list. */
export function readToken(file: string): string {
  const fix = "Name a file that holds one token, such as `gridpipe certs` writes.";
  let token: string;
  try {
    token = readFileSync(file, "utf8").trim();
  } catch {
    throw new InputError([{ file, cause: "The token file cannot be read.", fix }]);
  }
  if (!/^[\x21-\x7e]{16,1024}$/.test(token)) {
    throw new InputError([{ file, cause: "A token is 16 to 1024 ASCII characters, with no spaces.", fix }]);
  }
  return token;
}
