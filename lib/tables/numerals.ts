export type DecimalMark = "." | ",";

const NUMERAL: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?((\d+|[1-9]\d{0,2}([,\s'’]\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ",": /^[+-]?((\d+|[1-9]\d{0,2}([.\s'’]\d{3})+)(,\d+)?|,\d+)(e[+-]?\d+)?$/i,
};
const MAX_LENGTH = 100;

/** The value of `text` where `mark` is the decimal mark, or NaN. Thousands may be grouped. */
function valueWith(text: string, mark: DecimalMark): number {
  const signed = text.replace(/^\u2212/, "-");
  if (signed.length > MAX_LENGTH || !NUMERAL[mark].test(signed)) return NaN;
  const bare = signed.replace(mark === "." ? /[,\s'’]/g : /[.\s'’]/g, "");
  return Number(bare.replace(",", ".")) + 0;
}

/** What `text` may mean: no value, one, or two, as `1,234` does where the decimal mark is unknown. */
export function readings(text: string, mark: DecimalMark | undefined): number[] {
  const [point, comma] = [valueWith(text, "."), valueWith(text, ",")];
  if (Number.isNaN(point)) return Number.isNaN(comma) ? [] : [comma];
  if (Number.isNaN(comma) || point === comma) return [point];
  return mark === undefined ? [point, comma] : [mark === "." ? point : comma];
}

/**
 * A table's decimal mark. Numbers that read only one way decide. Without any, the delimiter does: commas
 * go with decimal points, and semicolons with decimal commas.
 */
export function decimalMarkOf(numerals: string[], delimiter: string): DecimalMark | undefined {
  const shows = (mark: DecimalMark, other: DecimalMark) =>
    numerals.some(
      (text) =>
        text.includes(mark) && Number.isNaN(valueWith(text, other)) && !Number.isNaN(valueWith(text, mark)),
    );
  const [point, comma] = [shows(".", ","), shows(",", ".")];
  if (point || comma) return point && comma ? undefined : point ? "." : ",";
  const lacks = (mark: DecimalMark) => !numerals.some((text) => text.includes(mark));
  if (delimiter === "," && lacks(",")) return ".";
  return delimiter === ";" && lacks(".") ? "," : undefined;
}
