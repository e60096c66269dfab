import { distance } from "fastest-levenshtein";

const MAX_QUOTED = 60;
const MAX_LISTED = 20;
const MAX_COMPARED = 2000;

/** A name without its case and spacing, so that `Flow Max` finds `flow_max`. */
export function looseName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]+/g, "");
}

/** Orders ids the same way in every locale, with runs of digits by value: G2 before G10. */
export function compareIds(a: string, b: string): number {
  return compareText(sortKey(a), sortKey(b)) || compareText(a, b);
}

const sortKey = (id: string) => id.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
const compareText = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/** A user's text for a message: in quotes, short, and with no control characters. */
export function quote(text: string): string {
  const short = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
  return JSON.stringify(short).replace(
    /[\p{Cc}\p{Cf}]/gu,
    (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`,
  );
}

/** The known name that `name` most likely misspells. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const loose = looseName(name.slice(0, MAX_QUOTED));
  let best: string | undefined;
  let least = Math.floor((loose.length + 1) / 3) + 1;
  let compared = 0;
  for (const candidate of known) {
    if (++compared > MAX_COMPARED) break;
    const edits = editsBetween(loose, looseName(candidate));
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** The same letters in another order, as in `form` or `max_flow`, count as one edit. */
function editsBetween(a: string, b: string): number {
  const shuffled = a.length === b.length && [...a].sort().join("") === [...b].sort().join("");
  return Math.min(distance(a, b), shuffled ? 1 : Infinity);
}

/** The fix for an unknown name: the likely one, or else `otherwise`, which lists them all by default. */
export function suggest(name: string, known: Iterable<string>, otherwise?: string): string {
  const names = [...known];
  const likely = nearest(name, names);
  if (likely !== undefined) return `Did you mean ${quote(likely)}?`;
  if (otherwise !== undefined) return otherwise;
  const listed = names.slice(0, MAX_LISTED).map((each) => quote(each).slice(1, -1));
  return `Use one of: ${listed.join(", ")}${names.length > MAX_LISTED ? ", …" : "."}`;
}
