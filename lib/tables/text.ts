import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError, refuse } from "../errors.js";

export const MIB = 2 ** 20;

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const SAVE_AS_UTF8 = 'Save it as UTF-8 text ("CSV UTF-8" in a spreadsheet).';

/** A user's text file, decoded, with `\n` line ends. A file over `maxBytes` is refused unread. */
export function readText(file: string, maxBytes: number): string {
  return readDecoded(file, maxBytes).text;
}

export function readBytes(file: string, maxBytes: number): Buffer {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) refuse({ file }, "This is not a plain file.", "Put a file in its place.");
    if (stats.size > maxBytes) {
      refuse({ file }, `The file is larger than the limit of ${maxBytes / MIB} MiB.`, "Make it smaller.");
    }
    return readFileSync(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") refuse({ file }, "The file is missing.", "Create it, or check the path.");
    refuse({ file }, `The file cannot be read (${code}).`, "Check its path and its permissions.");
  }
}

/**
 * As `readText`. A file that is neither UTF-8 nor UTF-16 does not say what it is: it is read in
 * `codePage`, or else as Western Windows text, and then marked as `guessed`.
 */
export function readDecoded(
  file: string,
  maxBytes: number,
  codePage?: string,
): { text: string; guessed: boolean } {
  const bytes = readBytes(file, maxBytes);
  const marked = unicodeFormOf(bytes);
  if (!marked && bytes.subarray(0, 3).equals(UTF8_MARK)) {
    refuse({ file }, "The file is marked as UTF-8, but part of it is in another encoding.", SAVE_AS_UTF8);
  }
  const text =
    marked === "utf8" ? bytes.toString() : iconv().decode(bytes, marked ?? codePage ?? "windows-1252");
  if (text.includes("\0"))
    refuse({ file }, "This is a workbook or another binary file, not text.", SAVE_AS_UTF8);
  return { text: text.replace(/^\uFEFF+/, "").replace(/\r\r?\n|\r/g, "\n"), guessed: !marked && !codePage };
}

/** Without a byte-order mark, UTF-16 and UTF-32 show in the zero bytes of a first Latin letter. */
function unicodeFormOf(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (/^(fffe|(?!00)..00)0000/.test(start)) return "utf-32le";
  if (/^0000(feff|00(?!00))/.test(start)) return "utf-32be";
  if (/^(fffe|(?!00)..00)/.test(start)) return "utf-16le";
  if (/^(feff|00(?!00))/.test(start)) return "utf-16be";
  return isUtf8(bytes) ? "utf8" : undefined;
}

/**
 * Whether text that was guessed to be Windows-1252 shows signs of another encoding: runs of accented
 * letters, stretches of UTF-8, or signs that no Western word holds.
 */
export function looksGarbled(text: string): boolean {
  return /[^\0-\x7f\xa0]{3}|[Â-Å][^\0-\x7f]|[\ufffd¤¦¨¬¯¸ƒˆ˜†‡‰‹›‚]|[£¥¹³¼¾¿±]\p{L}/u.test(text);
}

export function isCodePage(name: string): boolean {
  return iconv().encodingExists(name);
}

/** Loaded on demand: most files are UTF-8, and every command reads some. */
function iconv(): typeof import("iconv-lite") {
  return createRequire(import.meta.url)("iconv-lite");
}
