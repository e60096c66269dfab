import { InputError } from "../../lib/errors.js";
import { range } from "../../lib/numbers.js";

const MAX_POINTS = 1000;

/** One input, and the values that it takes. */
export interface Axis {
  name: string;
  side: "gas" | "power";
  /** Keys of `settings.yaml`, or a table, a row's id and a column. */
  path: string[];
  isSetting: boolean;
  values: number[];
}

/** Reads `gas.pipes.4.flow_max=1800:2000:100` or `power.settings.sheddingCost=500,1000`. An id may hold dots. */
export function parseAxis(text: string): Axis {
  const refuse = (fix: string) => new InputError(`--vary ${text}: ${fix}`);
  const [, side, table, rest, list] = /^(gas|power)\.(\w+)\.(.+)=([^=]+)$/.exec(text) ?? [];
  const isSetting = table === "settings";
  const cell = /^(.+)\.([^.]+)$/.exec(rest ?? "");
  if (!side || !(isSetting || cell)) {
    throw refuse(
      "Write SIDE.TABLE.ID.COLUMN=VALUES or SIDE.settings.KEY=VALUES, where SIDE is gas or power.",
    );
  }
  const numbers = list
    .split(list.includes(":") ? ":" : ",")
    .map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  if (!numbers.every(Number.isFinite)) throw refuse("Give numbers, as 1,2,5 or as FROM:TO:STEP.");
  let values = numbers;
  if (list.includes(":")) {
    const [from, to, step] = numbers;
    const count = Math.floor((to - from) / step + 1e-9) + 1;
    if (numbers.length !== 3 || !(count >= 1))
      throw refuse("Give FROM:TO:STEP, with a step that leads from one to the other.");
    if (count > MAX_POINTS) throw refuse(`A sweep has at most ${MAX_POINTS} points. Take a larger step.`);
    values = range(count).map((k) => Number((from + k * step).toPrecision(12)));
  }
  const path = isSetting || !cell ? rest.split(".") : [table, cell[1], cell[2]];
  return {
    name: `${side}.${table}.${rest}`,
    side: side === "gas" ? "gas" : "power",
    path,
    isSetting,
    values,
  };
}

/** Every combination of one or two axes' values. */
export function pointsOf(axes: Axis[]): number[][] {
  if (axes.length > 2 || axes[0].name === axes[1]?.name)
    throw new InputError("Give --vary once or twice, for different inputs.");
  if (axes[0].values.length * (axes[1]?.values.length ?? 1) > MAX_POINTS) {
    throw new InputError(`A sweep has at most ${MAX_POINTS} points. Give fewer values.`);
  }
  return axes[0].values.flatMap((first) => axes[1]?.values.map((second) => [first, second]) ?? [[first]]);
}
