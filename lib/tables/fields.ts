import { quote, suggest } from "./names.js";
import { type DecimalMark, readings } from "./numerals.js";
import { isCodePage } from "./text.js";

export type Complain = (cause: string, fix: string) => void;

/** How the text of a table's cell, or of a setting, becomes a value. */
export interface Field<T> {
  /** After a complaint the value is NaN or empty text, which later checks pass over. */
  read(text: string, complain: Complain, mark: DecimalMark | undefined): T;
  numeric?: boolean;
  /** The column may be left out of its table. */
  optional?: boolean;
  /** What an empty cell means, in the manual's words. With none, a value is required. */
  empty?: string;
}

/** A field of a case's table, with what the manual says of it. */
export interface Column<T> extends Field<T> {
  meaning: string;
  unit?: string;
}

const MAX_NAME_LENGTH = 200;
/** The solver takes larger numbers for infinite. */
const MAX_MAGNITUDE = 1e15;

/** An id or another short name. */
export const name: Field<string> = {
  read(text, complain) {
    if (text === "") complain("The value is missing.", "Fill it in.");
    else if (text.length > MAX_NAME_LENGTH) {
      complain(`The text is longer than ${MAX_NAME_LENGTH} characters.`, "Shorten it.");
    } else if (/\p{Cc}/u.test(text)) {
      complain(`${quote(text)} holds a line break or a control character.`, "Remove it.");
    } else return text.normalize("NFC");
    return "";
  },
};

interface Range {
  min?: number;
  above?: number;
  max?: number;
  below?: number;
  whole?: boolean;
}

export function number(range: Range = {}): Field<number> {
  const { min = -Infinity, above = -Infinity, max = Infinity, below = Infinity, whole = false } = range;
  return {
    numeric: true,
    read(text, complain, mark) {
      const [value, other] = readings(text, mark);
      if (text === "") complain("The value is missing.", `Write ${describe(range)}.`);
      else if (value === undefined) {
        complain(`${quote(text)} is not a number.`, `Write ${describe(range)}, with no unit or formula.`);
      } else if (other !== undefined) {
        const [small, large] = [value, other].sort((a, b) => Math.abs(a) - Math.abs(b));
        complain(
          `${quote(text)} may mean ${small} or ${large}, as the file does not show its decimal mark.`,
          `Write ${large} or ${small.toFixed(4)}.`,
        );
      } else if (Math.abs(value) > MAX_MAGNITUDE) {
        complain(`${quote(text)} is too large.`, "Keep numbers within ±1e15; leave a limit empty for none.");
      } else if (
        value < min ||
        value <= above ||
        value > max ||
        value >= below ||
        (whole && value % 1 !== 0)
      ) {
        complain(`${value} is not allowed here.`, `Write ${describe(range)}.`);
      } else return value;
      return NaN;
    },
  };
}

function describe({ min, above, max, below, whole }: Range): string {
  if (min !== undefined && min === max) return String(min);
  const bounds = Object.entries({ "at least": min, above, "at most": max, below })
    .filter(([, bound]) => bound !== undefined)
    .map(([words, bound]) => `${words} ${bound}`);
  return `a ${whole ? "whole " : ""}number${bounds.length > 0 ? ` that is ${bounds.join(" and ")}` : ""}`;
}

export const nonNegative = number({ min: 0 });

/** An upper limit. Empty, or `inf`, means none. */
export const limit: Field<number> = {
  numeric: true,
  empty: "no limit",
  read: (text, ...rest) =>
    /^(\+?\.?inf(inity)?)?$/i.test(text) ? Infinity : nonNegative.read(text, ...rest),
};

export function oneOf<const Word extends string>(...words: Word[]): Field<Word> {
  return {
    read(text, complain) {
      const word = words.find((each) => each === text.toLowerCase());
      if (word === undefined) {
        complain(
          text === "" ? "The value is missing." : `${quote(text)} is not allowed here.`,
          suggest(text, words),
        );
      }
      return word ?? ("" as Word);
    },
  };
}

export const flag: Field<boolean> = {
  empty: "0",
  read(text, complain) {
    if (/^(1([.,]0+)?(e\+?0+)?|true|yes)$/i.test(text)) return true;
    if (!/^(0([.,]0+)?(e\+?0+)?|false|no|)$/i.test(text))
      complain(`${quote(text)} is neither 0 nor 1.`, "Write 0 or 1.");
    return false;
  },
};

export const codePage: Field<string | undefined> = {
  read(text, complain) {
    if (text === "") return undefined;
    if (isCodePage(text)) return text;
    complain(`${quote(text)} is not a known encoding.`, "Write one such as windows-1250 or shift_jis.");
    return undefined;
  },
};

/** Gives an empty cell a value. `words` say what it means, where the value itself does not. */
export function orElse<T, const Empty>(
  field: Field<T>,
  empty: Empty,
  words = typeof empty === "string" ? `\`${empty}\`` : String(empty),
): Field<T | Empty> {
  return {
    ...field,
    empty: words,
    read: (text, ...rest) => (text === "" ? empty : field.read(text, ...rest)),
  };
}

/** A column that a table may leave out, which is the same as leaving its cells empty. */
export function optional<T>(field: Field<T>): Field<T> {
  return { ...field, optional: true };
}

export function column<T>(field: Field<T>, meaning: string, unit?: string): Column<T> {
  return { ...field, meaning, unit };
}

export const ID = column(name, "");

/** Names a column of a half's `profiles.csv`. */
export const profileName = orElse(name, "", "constant");
