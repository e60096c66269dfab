import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { InputError } from "../errors.js";

export const MIB = 2 ** 20;

const SAVE_AS_UTF8 = 'Save it as UTF-8 text ("CSV UTF-8" in a spreadsheet).';

/** A user's text file, decoded, with `\n` line ends. A file over `maxBytes` is refused unread. */
export function readText(file: string, maxBytes: number): string {
  return decodeText(readBytes(file, maxBytes), file);
}

function readBytes(file: string, maxBytes: number): Buffer {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) refuse(file, "This is not a plain file.", "Put a text file in its place.");
    if (stats.size > maxBytes) {
      refuse(file, `The file is larger than the limit of ${maxBytes / MIB} MiB.`, "Make it smaller.");
    }
    return readFileSync(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") refuse(file, "The file is missing.", "Create it, or check the path.");
    refuse(file, `The file cannot be read (${code}).`, "Check its path and its permissions.");
  }
}

/** Reads UTF-8, UTF-16 and Western Windows text. `file` only names the source in errors. */
export function decodeText(bytes: Buffer, file: string): string {
  const text = decode(bytes);
  if (text.includes("\0")) refuse(file, "This is a workbook or another binary file, not text.", SAVE_AS_UTF8);
  return text
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
}

function decode(bytes: Buffer): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && bytes[1] === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1])) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  return isUtf8(bytes) ? bytes.toString("utf8") : bytes.toString("latin1");
}

function refuse(file: string, cause: string, fix: string): never {
  throw new InputError([{ file, cause, fix }]);
}
